"""The public `Solver`, and the steps of one call to it.

`solver` has the calls, `settings` the solver's attributes, and `cancel_token` the means to stop a solve. Before a call,
`flows_and_orders`, `starts` and `network_orders` read what the caller gives. During the call, `callbacks` and
`progress` run the caller's functions. Afterwards, `last_solve` reads the results. `catalogue` prepares and reads a call
that solves many plans, `networks` one that solves a network, and `tables` makes the calls that some tables need.
`shutdown` and `thread_exit` keep the process safe if the interpreter exits while another thread is solving.
"""
