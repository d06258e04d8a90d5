"""Blocks of rows, and the fields of a row."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from bridge.conventions.remarks import Remarks, read_remarks
from bridge.conventions.risa import FIRST_LINE, LABEL, LAST_BLOCK, LONG_LABEL, REMARK
from bridge.files.text import parse_number
from bridge.model import InputError

LARGEST = 1e30
_TAG = re.compile(r"\[\.*(END_)?([^\]]+)\]\s*(?:<\s*(\d{1,9})\s*>)?")
_WORD = re.compile(r'"(.*?)"(?=[\s;]|$)|[^\s;]+')
_FREE_TEXT = "PROJECT_DESCRIPTION"
_SAVE_AGAIN = "Open the model in RISA-3D and save it again."


class Row:
    """One record. Fields count from 1, labels included."""

    def __init__(self, text: str, line: int, block: str, file: str) -> None:
        self.text, self.line, self.block, self.file = text, line, block, file

    @cached_property
    def fields(self) -> list[str]:
        """A label may hold a quote, so it is taken by its width where that fits, as RISA does."""
        text, fields, at = self.text, [], 0
        while match := _WORD.search(text, at):
            word, at = match[0] if match[1] is None else match[1], match.end()
            for width in (LABEL, LONG_LABEL) if match[0][0] == '"' else ():
                inside = text[match.start() + 1 : (end := match.start() + 1 + width)]
                if text[end : end + 2] in ('" ', '";', '"') and not re.search(r'"\s.*\s"|"\s+"', inside):
                    word, at = inside, end + 1
                    break
                if width == LABEL and len(word) == LABEL:
                    break
            fields.append(word.strip())
        return fields

    def __len__(self) -> int:
        return len(self.fields)

    def error(self, cause: str, cure: str = _SAVE_AGAIN) -> InputError:
        return InputError(cause, file=self.file, line=self.line, place=f"[{self.block}]", cure=cure)

    def label(self, at: int) -> str:
        if at > len(self):
            raise self.error(f"the row has {len(self)} fields, and needs at least {at}")
        return self.fields[at - 1]

    def real(self, at: int, default: float | None = None) -> float:
        if default is not None and at > len(self):
            return default
        value = parse_number(self.label(at), self.file, self.line, f"[{self.block}], field {at}")
        if abs(value) > LARGEST:
            raise self.error(f"field {at} is too large to be meant")
        return value

    def whole(self, at: int, default: int | None = None) -> int:
        value = float(self.real(at, default))
        if not value.is_integer():
            raise self.error(f"field {at} is {value:g}, not a whole number")
        return int(value)


@dataclass
class Block:
    name: str
    line: int
    count: int | None
    parents: tuple[str, ...]
    rows: list[Row] = field(default_factory=list)


@dataclass
class Document:
    """`unread` holds the blocks that nothing has asked for yet."""

    file: str
    blocks: dict[str, Block]
    unread: list[Block]
    remarks: Remarks

    def rows(self, name: str) -> list[Row]:
        """Other rows refer to these by position, so a count that is off is refused."""
        block = self.blocks.get(name)
        if block is None:
            return []
        if block.count is not None and block.count != len(block.rows):
            cause = f"[{name}] announces {block.count} rows but holds {len(block.rows)}"
            raise InputError(cause, file=self.file, line=block.line, cure=_SAVE_AGAIN)
        self.unread = [other for other in self.unread if other is not block]
        return block.rows

    def first(self, name: str) -> Row | None:
        return next(iter(self.rows(name)), None)


def parse(text: str, file: str) -> Document:
    lines = [(number, line) for number, raw in enumerate(text.split("\n"), 1) if (line := raw.strip())]
    remarks = read_remarks(line[len(REMARK) :] for _, line in lines if line.startswith(REMARK))
    lines = [(number, line) for number, line in lines if not line.startswith("//")]
    if not lines or not lines[0][1].upper().startswith(FIRST_LINE):
        cure = f"A RISA-3D model starts with {FIRST_LINE}. Open a RISA-2D or RISAFloor model in RISA-3D, and save it."
        raise InputError("it is not a RISA-3D model", file=file, line=lines[0][0] if lines else None, cure=cure)
    blocks: list[Block] = []
    inside: list[Block] = []
    for number, line in lines[1:]:
        tag = _TAG.match(line)
        if tag and not line.startswith("[.") and any(block.name == _FREE_TEXT for block in inside):
            tag = None
        name = tag[2].strip().upper() if tag else ""
        if not tag:
            if inside:
                inside[-1].rows.append(Row(line, number, inside[-1].name, file))
            elif not line.startswith("<"):
                raise InputError("this row is in no block", file=file, line=number, cure=_SAVE_AGAIN)
        elif tag[1]:
            names = [block.name for block in inside]
            del inside[names.index(name) if name in names else -1 :]
        elif name == LAST_BLOCK:
            return _document(file, blocks, inside, remarks)
        else:
            inside.append(Block(name, number, int(tag[3]) if tag[3] else None, tuple(own.name for own in inside)))
            blocks.append(inside[-1])
    cause = f"there is no [{LAST_BLOCK}], so the file may be cut short"
    raise InputError(cause, file=file, line=lines[-1][0], cure=_SAVE_AGAIN)


def _document(file: str, blocks: list[Block], unclosed: list[Block], remarks: Remarks) -> Document:
    if unclosed:
        raise InputError(f"[{unclosed[0].name}] has no end", file=file, line=unclosed[0].line, cure=_SAVE_AGAIN)
    return Document(file, {block.name: block for block in reversed(blocks)}, blocks, remarks)
