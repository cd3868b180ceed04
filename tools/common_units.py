"""Writes down what Pint says of each unit in the shipped problems: python tools/common_units.py."""

import json
import re

from examwright.problem_bank import shipped
from examwright.problem_bank.units import COMMON_UNITS, ask_pint


def line(text: str) -> str:
    own = ask_pint(text)
    powers = " ".join(map(str, own.dimension.powers))
    facts = [powers, own.factor, own.offset, str(own.angle), own.parts]
    return f"{json.dumps(text)}: {json.dumps(facts, ensure_ascii=False)}"


if __name__ == "__main__":
    texts = set(json.loads(COMMON_UNITS.read_bytes()))
    for file in shipped.paths(shipped.PROBLEMS).values():
        texts.update(re.findall(r'\bunit = "([^"]+)"', file.read_text(encoding="utf-8")))
    COMMON_UNITS.write_text("{\n" + ",\n".join(map(line, sorted(texts))) + "\n}\n", encoding="utf-8")
