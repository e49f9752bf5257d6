"""The problems that a caller states: a `Grid` and a `Plan`.

`grid` and `plan` wrap the library's two handles. `stages` declares the fields of a plan's stages and suppliers, and
`fields` reads their values. `snapshot` holds a plan's names, labels and fields as plain data, with which `messages`
rewords the library's messages. `schedule` joins a snapshot to the orders and stock that a solve found. `maker` makes a
catalogue's plans quickly.

A plan's rows are its stages, followed by the further suppliers of stage 0. A field is one named input of a row, such as
its demand or its setup cost.
"""
