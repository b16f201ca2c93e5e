# Paths count from the folder that snakemake runs in.
samples: samples.tsv
batch_size: 100

# Leave a step out, or set it to null, to skip it. `args` are further flags for its command,
# a word in each item.
motif:
  patterns: ../../data/restriction-sites.tsv
primer:
  patterns: ../../data/mitochondrial-primers.tsv
  args: [-k, "3"]
pcr:
  patterns: ../../data/mitochondrial-primers.tsv
diff:
  reference: ../../data/mt-human.fa
  args: []  # [--orient] for circular genomes
