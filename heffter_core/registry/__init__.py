"""The plugins that are loaded, and their order of preference."""
