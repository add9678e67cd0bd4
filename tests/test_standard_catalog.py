import configparser
import runpy
import shutil
from pathlib import Path

import pytest
import yaml

import ddcatalog
from ddcatalog import DDCatalogError

ROOT = Path(__file__).parents[1]


def test_the_pointers_command_gives_the_pointers_digest(run):
    pointer = yaml.safe_load((ROOT / "catalog.db.dvc").read_text())
    program, *words = pointer["meta"]["command"].split()
    assert program == "ddcatalog" and run(*words).code == 0
    assert run("verify", "-q").out == f"digest {pointer['meta']['digest']}\n"
    assert [Path(output["path"]).is_file() for output in pointer["outs"]] == [True]


def test_dvc_sends_no_analytics():
    config = configparser.ConfigParser()
    config.read(ROOT / ".dvc" / "config")
    assert config["core"]["analytics"] == "false"


def test_the_script_replaces_no_larger_catalogue(run, catalog_path):
    rebuild = runpy.run_path(str(ROOT / "scripts" / "standard_catalog.py"))["rebuild"]
    path = shutil.copy(catalog_path, Path("catalog.db"))
    ddcatalog.build(17, part="0/500", parts_dir="parts")
    run("load", "parts")
    before = path.read_bytes()
    with pytest.raises(DDCatalogError, match="holds order 17, which would be lost"):
        rebuild(path)
    assert path.read_bytes() == before
