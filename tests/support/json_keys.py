"""The keys of a result, whatever its values."""


def keys(node, path=""):
    """Return the dotted name of every leaf, such as `.runs[].points[].x`."""
    if isinstance(node, dict):
        return {key for name, item in node.items() for key in keys(item, f"{path}.{name}")}
    if isinstance(node, list):
        return {key for item in node for key in keys(item, f"{path}[]")}
    return {path}
