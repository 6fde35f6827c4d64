# SPDX-License-Identifier: GPL-2.0
"""The manual's links lead somewhere, in the source and when installed, and the guide is short."""

import re
import subprocess

from rig.host.cache import PROJECT

README = PROJECT / "README.md"
GUIDE = sorted(PROJECT.glob("Documentation/*.md"))
REFERENCE = sorted(PROJECT.glob("Documentation/reference/*.md"))
GUIDE_WORDS = 3500


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def links(page):
    """Return the file and the anchor of each link that does not lead to the web."""
    found = re.findall(r"\]\((?!\w+://)([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def dead_links(pages):
    return [
        f"{page.name}: {target}#{anchor}"
        for page in pages
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]


def test_a_dead_link_and_a_dead_anchor_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# It's `here`\n[a](#its-here) [b](#there) ![c](gone.png) [d](page.md)\n")
    assert dead_links([page]) == [f"page.md: {page}#there", f"page.md: {tmp_path}/gone.png#"]


def test_every_link_resolves():
    assert dead_links([README, *GUIDE, *REFERENCE]) == []


def test_every_link_resolves_when_installed(tmp_path):
    subprocess.run(["packaging/install-manual", tmp_path / "a b"], cwd=PROJECT, check=True)
    pages = list(tmp_path.rglob("*.md"))
    assert len(pages) == len(GUIDE + REFERENCE)
    assert dead_links(pages) == []


def test_the_readme_leads_to_every_page():
    assert set(GUIDE + REFERENCE) <= {target for target, _ in links(README)}


def test_the_pages_that_the_source_names_exist():
    named = set()
    for folder in "drivers", "overlays", "packaging", "tools":
        for file in filter(lambda path: path.is_file(), (PROJECT / folder).rglob("*")):
            if "__pycache__" not in file.parts:
                named |= set(re.findall(rb"Documentation/[\w/-]+\.md", file.read_bytes()))
    assert named and [name for name in named if not (PROJECT / name.decode()).exists()] == []


def test_the_guide_is_short():
    assert sum(len(page.read_text().split()) for page in [README, *GUIDE]) < GUIDE_WORDS
