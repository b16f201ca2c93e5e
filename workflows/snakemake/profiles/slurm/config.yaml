# Needs snakemake-executor-plugin-slurm. Add slurm_partition and slurm_account under default-resources
# if your cluster asks for them.
executor: slurm
jobs: 100
retries: 1
latency-wait: 30
rerun-incomplete: true
default-resources:
  mem_mb: 1000
  runtime: 60
