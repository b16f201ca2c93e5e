// Scans and compares many genomes with seqrake, in batches. docs/workflows.md describes it.

include { SEQRAKE_MOTIF as MOTIF ; SEQRAKE_MOTIF as MOTIF_COUNTS } from './modules/motif'
include { SEQRAKE_PRIMER as PRIMER ; SEQRAKE_PRIMER as PRIMER_COUNTS } from './modules/primer'
include { SEQRAKE_PCR as PCR ; SEQRAKE_PCR as PCR_COUNTS } from './modules/pcr'
include { SEQRAKE_DIFF as DIFF } from './modules/diff'

process GATHER {
    label 'process_single'
    publishDir params.results, mode: 'copy'

    input:
    path tables, stageAs: 'batches/*'
    val batch_count
    val steps

    output:
    path '*.tsv'

    script:
    """
    gather.py batches ${batch_count} . ${steps.join(' ')}
    """
}

// A file by its exact name, in which no character is a wildcard.
def existing(name) {
    return file(name.toString(), glob: false, checkIfExists: true)
}

// The file, or a copy if its real path is not plain: Nextflow's own staging lets the shell expand a `$`,
// and looks through links.
def plain(name) {
    def source = existing(name)
    if (source.scheme != 'file' || source.toRealPath().toString().matches('[\\p{L}\\p{N}/ ._+,=@-]+')) {
        return source
    }
    def identity = "${source.toRealPath()} ${source.size()} ${source.lastModified()}".toString().md5()
    def copy = workflow.workDir.resolve('inputs').resolve(identity)
    if (!copy.exists() || copy.size() != source.size()) {
        copy.parent.mkdirs()
        source.toRealPath().copyTo(copy)
    }
    return copy
}

// Each sample's name and file, which is absolute or relative to the sheet.
def readSamples(sheet) {
    def lines = sheet.getText('UTF-8').replace('\uFEFF', '').readLines().findAll { line -> line.trim() }
    def rows = lines.collect { line -> line.split('\t', -1).toList() }
    def columns = ['sample', 'file'].collect { name -> rows ? rows[0].indexOf(name) : -1 }
    if (columns.contains(-1) || rows.size() < 2 || rows.any { row -> columns.any { column -> !row[column] } }) {
        error("${sheet} must have the columns sample and file, and at least one row, with both filled in")
    }
    def samples = rows.drop(1).collect { row -> [row[columns[0]], plain(sheet.parent.resolve(row[columns[1]]))] }
    if (samples.transpose().any { column -> column.toSet().size() < samples.size() }) {
        error("${sheet} must name no sample or file twice")
    }
    return samples
}

workflow {
    def steps = ['motif', 'primer', 'pcr', 'diff'].findAll { step -> params[step] }
    def batch_size = params.batch_size.toString().toInteger()
    if (!params.samples || !steps || batch_size < 1) {
        error('Give --samples, at least one of --motif, --primer, --pcr and --diff, and a positive --batch_size')
    }
    def groups = readSamples(existing(params.samples)).collate(batch_size).withIndex()
    def batches = channel.fromList(groups).map { group -> [[id: group[1]], group[0].collect { sample -> sample[1] }] }
    // Each sample beside the name that its file is staged under.
    def listings = channel.fromList(groups).collectFile { group ->
        def lines = group[0].withIndex().collect { entry -> "${entry[0][0]}\tinput${String.format('%06d', entry[1] + 1)}\n" }
        ["${group[1]}.samples", lines.join('')]
    }

    def tables = channel.empty()
    if (params.motif) {
        MOTIF(batches, channel.value(plain(params.motif)))
        MOTIF_COUNTS(batches, channel.value(plain(params.motif)))
        tables = tables.mix(MOTIF.out.table, MOTIF_COUNTS.out.table)
    }
    if (params.primer) {
        PRIMER(batches, channel.value(plain(params.primer)))
        PRIMER_COUNTS(batches, channel.value(plain(params.primer)))
        tables = tables.mix(PRIMER.out.table, PRIMER_COUNTS.out.table)
    }
    if (params.pcr) {
        PCR(batches, channel.value(plain(params.pcr)))
        PCR_COUNTS(batches, channel.value(plain(params.pcr)))
        tables = tables.mix(PCR.out.table, PCR_COUNTS.out.table)
    }
    if (params.diff) {
        DIFF(batches, channel.value(plain(params.diff)))
        tables = tables.mix(DIFF.out.table)
    }
    GATHER(tables.map { entry -> entry[1] }.mix(listings).collect(), groups.size(), channel.value(steps))
}
