// Maximal unique matches.
// Inputs are staged under fixed names, which keeps users' names out of the script.
process SEQRAKE_MUMS {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(query, stageAs: 'query')
    path reference, stageAs: 'reference'

    output:
    tuple val(meta), path('*.tsv'), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def result = "${task.ext.prefix ?: meta.id}.tsv".replaceAll(/[^\w.+-]/, '_')
    """
    seqrake mums -j ${task.cpus} ${args} -o ./${result} reference query
    echo "${task.process}: {seqrake: \$(seqrake --version | cut -d ' ' -f 2)}" > versions.yml
    """

    stub:
    def result = "${task.ext.prefix ?: meta.id}.tsv".replaceAll(/[^\w.+-]/, '_')
    """
    touch ./${result}
    echo "${task.process}: {seqrake: stub}" > versions.yml
    """
}
