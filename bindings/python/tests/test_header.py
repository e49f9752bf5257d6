"""The package against gridflow.h. `cargo test --test bindings` checks that it uses every name there."""

import gridflow
from gridflow import _constants, _fields


def test_every_field_of_a_stage_sets_the_constant_of_its_name():
    prefix = "GRIDFLOW_FIELD_"
    constants = vars(_constants).items()
    fields = {name.removeprefix(prefix).lower(): value for name, value in constants if name.startswith(prefix)}
    assert fields == _fields.FIELDS
    assert set(gridflow.Stage.__annotations__) == {"name", *fields, *_fields.PRICE_LISTS}


def test_the_library_has_the_version_of_the_crate(root):
    assert 'version = "{}.{}.{}"'.format(*gridflow.library_version()) in (root / "Cargo.toml").read_text()
