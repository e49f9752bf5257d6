"""The problems that a caller states: a `Grid`, a `Plan` and a `Network`.

`grid`, `plan` and `network` wrap the library's handles. `stages` declares the fields of a plan's stages and suppliers,
`fields` reads their values, and `resource_fields` does both for a network's resources. `snapshot` holds a plan's names,
labels and fields as plain data, with which `messages` rewords the library's messages, and `network_snapshot` does both
for a network. `schedule` joins a snapshot to the orders and stock that a solve found. `maker` makes a catalogue's plans
quickly.

A plan's rows are its stages, followed by the further suppliers of stage 0. A field is one named input of a row, such as
its demand or its setup cost.
"""
