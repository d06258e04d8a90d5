"""The load tables of a new settings file. All are commented out: only the engineer knows the site and the use."""

from bridge.files.names import toml_string
from bridge.loads.extents import THIN
from bridge.model import Model
from bridge.model.units import System

_TEXT = """\
# Loads to generate. Remove the # before a table and the keys that you need, and replace the example values
# with this building's own. docs/loads.md lists every key.

# [gravity]
# superimposed_dead = "{dead}"
# live = "{live}"
# partition = "{partition}"
# roof_live = "{roof}"
# cladding = "{cladding}"  # on the area of the facade
# reduce_live = true  # not for assembly areas or garages
# ground_snow = "{snow}"
# parapet = "{parapet}"  # its height, for cladding, snow drift and wind
{gravity_width}
# [[gravity.zones]]  # other values on some stories, or inside an outline
# stories = [{first}]
# live = "{heavy}"

# [wind]
# speed = "{speed}"  # the basic speed for this site, edition and risk category
# exposure = "C"  # B, C or D
# gust_factor = 0.85  # left out: computed, with the frequency from a modal analysis
# service_factor = 0.45  # on wind forces in the drift check; left out: 1.0
{wind_width}
# [seismic]
# sds = 0.5  # or ss and site_class in place of sds and sd1
# sd1 = 0.2
# s1 = 0.15
# tl = "8 s"
# system = "other"  # or "steel moment frame", "concrete moment frame", "eccentric or buckling-restrained braces"
# r = 3
# cd = 3
# rho = 1.0  # left out: 1.3 in design categories D to F
# period = "0.45 s"  # left out: from a modal analysis; at most Cu Ta either way
# spectrum = true  # adds response spectrum cases, scaled to the static base shear

# [[lateral]]  # story forces of your own, at each centre of mass; also fy and mz
# name = "Typed X"
# kind = "wind"  # or "seismic"
# fx = {{ {forces} }}
"""

_EXAMPLES = {
    "dead": ("20 psf", "1.0 kPa"),
    "live": ("50 psf", "2.4 kPa"),
    "heavy": ("100 psf", "4.79 kPa"),
    "partition": ("15 psf", "0.72 kPa"),
    "roof": ("20 psf", "0.96 kPa"),
    "cladding": ("15 psf", "0.72 kPa"),
    "snow": ("30 psf", "1.44 kPa"),
    "parapet": ("3 ft", "1 m"),
    "speed": ("115 mph", "51 m/s"),
    "width": ("25 ft", "7.5 m"),
    "force": ("10 kip", "45 kN"),
}


def settings_text(model: Model, system: System) -> str:
    """Commented TOML for [gravity], [wind], [seismic] and [[lateral]], with this model's story names."""
    examples = {key: both[system == "SI"] for key, both in _EXAMPLES.items()}
    stories = [toml_string(story.name) for story in model.stories]
    spreads = [[getattr(node, axis) for node in model.nodes.values()] or [0.0] for axis in "xy"]
    planar = any(max(values) - min(values) <= THIN for values in spreads)
    width = f'# width = "{examples["width"]}"  # that this plane frame carries\n' * planar
    forces = ", ".join(f'{story} = "{examples["force"]}"' for story in stories)
    return _TEXT.format(**examples, first="".join(stories[:1]), forces=forces, gravity_width=width, wind_width=width)
