"""SAP2000 text models (`.s2k` and `.$2k`)."""

from pathlib import Path

from bridge.conventions.csi.sap_words import OUR_FIRST_WORDS
from bridge.conventions.csi.tables import read_tables
from bridge.model import Finding, InputError, Model
from bridge.settings import Settings
from importers.sap.building import build, has_model


def read(path: Path, settings: Settings) -> Model:
    findings: list[Finding] = []
    tables = read_tables(path, findings)
    if not has_model(tables):
        raise InputError(
            "it has no table of joint coordinates with frames or areas on them" if tables else "it has no TABLE: line",
            file=path,
            cure="In SAP2000 8 or later, choose File > Export > SAP2000 .s2k Text File, with all of Model Definition.",
        )
    with path.open("rb") as stream:
        grids_are_stories = stream.read(len(OUR_FIRST_WORDS)) == OUR_FIRST_WORDS.encode()
    return build(tables, path, findings, grids_are_stories)
