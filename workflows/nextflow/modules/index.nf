// One index of one or many files.
// Inputs are staged under fixed names, which keeps users' names out of the script.
process SEQRAKE_INDEX {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(sequences, stageAs: 'input??????')

    output:
    tuple val(meta), path('*.rake'), emit: index
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def result = "${task.ext.prefix ?: meta.id}.rake".replaceAll(/[^\w.+-]/, '_')
    """
    seqrake index -j ${task.cpus} ${args} -o ./${result} ${sequences}
    echo "${task.process}: {seqrake: \$(seqrake --version | cut -d ' ' -f 2)}" > versions.yml
    """

    stub:
    def result = "${task.ext.prefix ?: meta.id}.rake".replaceAll(/[^\w.+-]/, '_')
    """
    touch ./${result}
    echo "${task.process}: {seqrake: stub}" > versions.yml
    """
}
