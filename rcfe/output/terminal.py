"""The summary that the command line prints."""

import re

from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from rcfe.model.results import MemberResult
from rcfe.results.report import Report
from rcfe.results.summary import notes, scope, worst_table

_TEXT_COLUMNS = ("member", "section", "case", "governed by")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def print_summary(report: Report, console: Console | None = None) -> None:
    """The worst members, all that was not checked, the warnings, and last the verdict."""
    out = console or Console()

    def say(words: str, style: str = "") -> None:
        out.print(Text(_printable(words, out), style=style), soft_wrap=True)

    if report.basis.title:
        say(report.basis.title, "bold")
    say("\n".join(scope(report)))
    heading, rows = worst_table(report)
    if rows:
        say("\nWorst members" if len(rows) < len(report.members) else "\nMembers", "bold")
        cells = [[_printable(cell, out).replace("\n", " ") for cell in row] for row in (heading, *rows)]
        first, *lines = _aligned(cells)
        say(first, "dim")
        for line, member in zip(lines, report.members.worst(len(rows)), strict=True):
            say(line, "bold red" if _is_overloaded(member) else "yellow" if not member.passed else "")
    for title, lines in notes(report):
        say(f"\n{title}", "bold")
        for line in lines:
            if out.is_terminal:
                out.print(Padding.indent(Text(_printable(line, out)), 2))
            else:
                say(f"  {line}")
    say(f"\n{report.verdict}", "bold green" if report.passed else "bold red")


def _is_overloaded(member: MemberResult) -> bool:
    return any(each.utilisation > 1 and each.votes and not each.detailing for each in member.verdicts)


def _printable(words: str, out: Console) -> str:
    """Users' names hold no control codes, and nothing that the console's encoding would fail on."""
    handler = "rcfe" if getattr(out.file, "errors", None) == "rcfe" else "replace"  # the former spells symbols out
    return _CONTROL.sub(" ", words).encode(out.encoding, handler).decode(out.encoding)


def _aligned(rows: list[list[str]]) -> list[str]:
    """Words to the left and numbers to the right. No cell is cut or folded, so that a pipe gets whole lines."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]

    def padded(cell: str, heading: str, width: int) -> str:
        gap = " " * (width - cell_len(cell))
        return cell + gap if heading in _TEXT_COLUMNS else gap + cell

    return [("  " + "  ".join(map(padded, row, rows[0], widths, strict=True))).rstrip() for row in rows]
