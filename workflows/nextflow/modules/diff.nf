// Changes from a reference in one or many files, after a column that names the file.
// Inputs are staged under fixed names, which keeps users' names out of the script.
process SEQRAKE_DIFF {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(sequences, stageAs: 'input??????')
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
    set -o pipefail
    for file in ${sequences}; do
        seqrake diff -j ${task.cpus} ${args} reference \$file |
            awk -v file=\$file '{ print (NR == 1 ? "file" : file) "\\t" \$0 }'
    done | awk -F '\\t' 'NR == 1 || \$1 != "file"' > ./${result}
    echo "${task.process}: {seqrake: \$(seqrake --version | cut -d ' ' -f 2)}" > versions.yml
    """

    stub:
    def result = "${task.ext.prefix ?: meta.id}.tsv".replaceAll(/[^\w.+-]/, '_')
    """
    touch ./${result}
    echo "${task.process}: {seqrake: stub}" > versions.yml
    """
}
