# SPDX-License-Identifier: MIT
"""The code in the manual, so that tests run what readers copy."""

import re

from paths import SOURCE


def blocks(heading, language, page="recipes.md"):
    """The code blocks of that language in one section."""
    text = (SOURCE / "docs" / page).read_text()
    section = re.search(rf"^#+ {re.escape(heading)}\n(.*?)(?=^## |\Z)", text, re.M | re.S)[1]
    return [code for kind, code in re.findall(r"^```(\w*)\n(.*?)^```", section, re.M | re.S)
            if kind == language]
