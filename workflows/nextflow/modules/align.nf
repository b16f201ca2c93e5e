// Optimal alignments.
// Inputs are staged under fixed names, which keeps users' names out of the script.
process SEQRAKE_ALIGN {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(query, stageAs: 'query')
    path target, stageAs: 'target'

    output:
    tuple val(meta), path('*.tsv'), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def result = "${task.ext.prefix ?: meta.id}.tsv".replaceAll(/[^\w.+-]/, '_')
    """
    seqrake align -j ${task.cpus} ${args} -o ./${result} query target
    echo "${task.process}: {seqrake: \$(seqrake --version | cut -d ' ' -f 2)}" > versions.yml
    """

    stub:
    def result = "${task.ext.prefix ?: meta.id}.tsv".replaceAll(/[^\w.+-]/, '_')
    """
    touch ./${result}
    echo "${task.process}: {seqrake: stub}" > versions.yml
    """
}
