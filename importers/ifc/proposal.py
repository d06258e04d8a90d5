"""The [import] settings for a model that was read from physical elements, with its own type names."""

from collections import Counter, defaultdict

from bridge.files.names import toml_string
from bridge.model import Model

_HEAD = """\
[import]
supports = "fixed"           # the other choice is "pinned"
diaphragms = "rigid"         # the others are "semi-rigid" and "none"

[import.layers]  # by type: beam, column, brace, slab, deck, wall, support or ignore
"""
_FIXITY = """
[import.fixity]  # the file does not say, and a pinned beam that is taken as rigid makes the drifts too small
"""


def settings_text(model: Model) -> str:
    """Empty for an analysis view, to which these settings do not apply."""
    if not any(finding.code == "supports_assumed" for finding in model.findings):
        return ""
    roles: dict[str, Counter[str]] = defaultdict(Counter)
    for table in (model.members, model.areas):
        for item in table.values():
            roles[toml_string(item.layer)][item.role] += 1
    layers, fixity = [], []
    for key, counts in sorted(roles.items()):
        role = counts.most_common(1)[0][0]
        layers.append(f'# {key} = "{role}"  # {counts.total()} in the model\n')
        if role in ("beam", "brace"):
            fixity.append(f'# {key} = "pinned"\n')
    return _HEAD + "".join(layers) + (_FIXITY + "".join(fixity) if fixity else "")
