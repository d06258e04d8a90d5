"""What a deck's comment lines say of its cases, where the program has no words for it."""

from collections.abc import Mapping
from typing import get_args

from bridge.conventions.remarks import Remarks
from bridge.model import CaseKind, Model
from bridge.model.loading import Purpose

_FIELDS = {
    "KINDS": ("kind", get_args(CaseKind)),
    "PURPOSES": ("purpose", get_args(Purpose)),
    "DIRECTIONS": ("direction", ("X", "Y")),
    "METHODS": ("method", ("LRFD", "ASD")),
}


def restore_case_fields(model: Model, remarks: Remarks, names: Mapping[str, str] | None = None) -> None:
    """`names` gives the case that each key stands for, where the keys are not the names themselves."""
    for heading, (field, allowed) in _FIELDS.items():
        for key, value in remarks.get(heading, {}).items():
            name = key if names is None else names.get(key, "")
            own = model.load_cases.get(name) or model.spectrum_cases.get(name) or model.combinations.get(name)
            if value in allowed and hasattr(own, field):
                setattr(own, field, value)
