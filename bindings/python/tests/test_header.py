"""The package against gridflow.h. `cargo test --test bindings` checks that it uses every name there."""

import gridflow
from gridflow._library import constants as header_constants
from gridflow._model.fields import FIELDS, PRICE_LISTS


def test_every_field_of_a_stage_sets_the_constant_of_its_name():
    prefix = "GRIDFLOW_FIELD_"
    constants = vars(header_constants).items()
    fields = {name.removeprefix(prefix).lower(): value for name, value in constants if name.startswith(prefix)}
    del fields["overtime_cost"]  # Only a network's resource has this field.
    assert fields == FIELDS
    assert set(gridflow.Stage.__annotations__) == {"name", *fields, *PRICE_LISTS}


def test_the_library_has_the_version_of_the_crate(root):
    assert 'version = "{}.{}.{}"'.format(*gridflow.library_version()) in (root / "Cargo.toml").read_text()
