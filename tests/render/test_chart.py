import json

import pytest
from click.testing import CliRunner
from PIL import Image

from waltz.cli.app import app
from waltz.labeling.catalog.marks import entries_of, rotations
from waltz.labeling.catalog.trihedral import TRIHEDRAL
from waltz.render.sheets.specimens import examples


def run(*arguments):
    return CliRunner().invoke(app, ["catalog", *map(str, arguments)])


@pytest.mark.parametrize(
    ("kind", "entry"), [(kind, e) for kind, entries in TRIHEDRAL.items() for e in entries]
)
def test_each_solid_in_the_chart_really_shows_its_entry(kind, entry):
    found = list(examples(kind, entry))
    assert found
    for scene, junction in found:
        assert next(each.type for each in scene.drawing.junctions if each.id == junction) == kind
        seen = entries_of(scene.drawing, scene.labeling)[junction]
        assert entry in (rotations(seen) if kind == "Y" else [seen])


def test_the_table_and_the_json_have_every_entry():
    listing = json.loads(run("--json").stdout)
    assert {kind: len(entries) for kind, entries in listing.items()} == {"L": 6, "arrow": 3, "Y": 5, "T": 4}
    rows = [row.split() for row in run().stdout.splitlines()]
    assert all([kind, *entries] in rows for kind, entries in listing.items())


def test_the_extended_catalog_has_families_and_costs():
    listing = json.loads(run("--json", "--catalog", "extended").stdout)
    assert {"entry": "o++i", "family": "apex", "cost": 2} in listing["peak"]
    assert "accident" in {item["family"] for item in listing["T"]}
    assert "o++i" in run("--catalog", "extended").stdout.split()


@pytest.mark.parametrize("catalog", ["trihedral", "extended"])
def test_the_chart_is_written_and_json_stays_alone_on_standard_output(tmp_path, catalog):
    ran = run("-o", tmp_path / "chart.png", "--json", "--catalog", catalog)
    assert "L" in json.loads(ran.stdout)
    assert Image.open(tmp_path / "chart.png").width > 1500


def test_an_unknown_suffix_writes_nothing(tmp_path):
    assert run("-o", tmp_path / "chart.doc").exit_code == 2
    assert not list(tmp_path.iterdir())
