"""The public `Solver`, and the steps of one call to it.

`solver` has the calls, `settings` the solver's attributes, and `cancel_token` the means to stop a solve. Before a call,
`flows_and_orders` and `starts` read what the caller gives. During the call, `callbacks` and `progress` run the caller's
functions. Afterwards, `last_solve` reads the results. `catalogue` prepares and reads a call that solves many plans.
`shutdown` and `thread_exit` keep the process safe if the interpreter exits while another thread is solving.
"""
