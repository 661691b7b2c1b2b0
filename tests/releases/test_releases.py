"""What an earlier release wrote is still read, and still says the same."""

import json
from pathlib import Path

import pytest

import waltz

FILES = sorted(Path(__file__).parent.glob("*/*.json"))


def labels(document):
    return {(line["from"], line["to"]): (line["label"], set(line["possible"])) for line in document["lines"]}


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_an_old_result_is_a_graph_with_the_same_result(path):
    old = json.loads(path.read_text("utf-8"))
    new = waltz.label(path, boundary=old["boundary"]).to_dict()
    assert old.keys() <= new.keys()
    for field in ("format", "size", "verdict", "junctions", "count", "realizable", "objects", "catalog"):
        assert new[field] == old[field], field
    assert labels(new) == labels(old)
    if old["verdict"] == "labeled":
        assert waltz.check(path, path, boundary=old["boundary"]).correct
