// Exact motifs in one or many files.
// Inputs are staged under fixed names, which keeps users' names out of the script.
process SEQRAKE_MOTIF {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(sequences, stageAs: 'input??????')
    path patterns, stageAs: 'patterns'

    output:
    tuple val(meta), path('*.tsv'), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def result = "${task.ext.prefix ?: meta.id}.tsv".replaceAll(/[^\w.+-]/, '_')
    """
    seqrake motif -j ${task.cpus} ${args} -o ./${result} -f patterns ${sequences}
    echo "${task.process}: {seqrake: \$(seqrake --version | cut -d ' ' -f 2)}" > versions.yml
    """

    stub:
    def result = "${task.ext.prefix ?: meta.id}.tsv".replaceAll(/[^\w.+-]/, '_')
    """
    touch ./${result}
    echo "${task.process}: {seqrake: stub}" > versions.yml
    """
}
