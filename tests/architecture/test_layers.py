"""The tree keeps to the order of folders that docs/architecture.md gives."""

import re
from collections import defaultdict

from tests.verification.runs import ROOT

SOURCE = ROOT / "framework/src"


def sources(folder):
    return sorted((ROOT / folder).rglob("*.[ch]pp"))


def includes(path):
    return re.findall(r'^#include "(.*)"', path.read_text(), re.M)


def test_the_framework_includes_one_way():
    page = (ROOT / "docs/architecture.md").read_text()
    order = [name for row in re.findall(r"^\| `framework/src/(.*?) \|", page, re.M)
             for name in re.findall(r"\w+", row)]
    assert sorted(order) == sorted(folder.name for folder in SOURCE.iterdir())
    assert [f"{path.relative_to(SOURCE)} includes {name}"
            for path in sources("framework/src") for name in includes(path)
            if (folder := name.split("/")[0]) in order
            and order.index(folder) > order.index(path.relative_to(SOURCE).parts[0])] == []


def test_plugins_and_installed_headers_need_nothing_private():
    files = sources("plugins") + sources("framework/include")
    assert len(files) > 50
    assert [f"{path.name} includes {name}" for path in files for name in includes(path)
            if (SOURCE / name).exists()] == []


def test_no_two_classes_share_a_name():
    """The linker would take their inline functions for one, and say nothing."""
    places = defaultdict(list)
    for path in sources("framework") + sources("plugins"):
        text = re.sub(r"^namespace \{$.*?^\}  // namespace$", "", path.read_text(),
                      flags=re.M | re.S)
        space = re.search(r"^namespace (\S+) \{", text, re.M)
        for name in re.findall(r"^(?:class|struct) ([\w:]+) (?:final )?[:{]", text, re.M):
            places[space and space[1], name].append(path.name)
    assert len(places) > 100
    assert {name: files for name, files in places.items() if len(files) > 1} == {}
