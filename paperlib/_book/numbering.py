"""Numbers for the figures and equations of pages that have no chapter number.

Left to itself, Sphinx would count straight through all such pages. Here each of them counts from 1.
"""

import re

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment


def chapter_number(name: str) -> int:
    """Which of the paper's six sections a page follows, or else 0."""
    digit = re.search(r"(?:^|/)0([1-6])_", name)
    return int(digit[1]) if digit else 0


def number_for_the_site(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Number each page's figures and equations by itself. No further page needs rewriting."""
    for docname, kinds in env.toc_fignumbers.items():
        prefix = (number,) if (number := chapter_number(docname)) else ()
        for kind, labels in kinds.items():
            kinds[kind] = {label: (*prefix, i) for i, label in enumerate(labels, 1)}
    return []


def number_for_print(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Do the same in LaTeX, which counts for itself, and list the parts in the contents."""
    if app.builder.format != "latex":
        return
    parts = list(app.env.get_doctree(app.config.root_doc).findall(addnodes.toctree))
    captions = {part["includefiles"][0]: part["caption"] for part in parts}
    for place, page in enumerate(list(doctree.findall(addnodes.start_of_file))):
        name, number = page["docname"], chapter_number(page["docname"])
        commands = [r"\clearpage\setcounter{figure}{0}\setcounter{equation}{0}"]
        if caption := captions.get(name):
            commands.append(rf"\phantomsection\addcontentsline{{toc}}{{part}}{{{caption}}}")
        # A numbered chapter adds one to the counter, and an unnumbered one leaves it alone.
        depth, chapter = (0, number - 1) if number else (-2, 0)
        commands.append(rf"\setcounter{{secnumdepth}}{{{depth}}}")
        commands.append(rf"\setcounter{{chapter}}{{{chapter}}}")
        commands.append(rf"\def\theHchapter{{{place}}}")  # or links would confuse two Figs. 1
        page.insert(0, nodes.raw("", "\n".join(commands), format="latex"))
