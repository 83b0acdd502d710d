"""Questions about whole regions of parameters: coverage, gaps, and checks of plugins."""
