"""How plugins are declared, loaded and told apart. A registry is a value that is passed around.

Start with `declarations`, then `loading`.
"""
