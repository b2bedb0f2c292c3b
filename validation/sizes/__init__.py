"""Every public call and command, with each size huge in turn. It must answer, stream or refuse in seconds."""
