# For --software-deployment-method conda. seqrake itself is taken from the path, or from the config.
channels: [conda-forge]
dependencies: [python>=3.9]
