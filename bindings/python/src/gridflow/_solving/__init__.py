"""The public `Solver`, and the steps of one call to it.

`solver` has the calls, `settings` the solver's attributes, and `cancel_token` the means to stop it. Before a call,
`flows_and_orders` and `starts` read what the caller gives. During it, `callbacks` and `progress` run the caller's
functions. After it, `last_solve` reads the results. `catalogue` does the same work for many plans at once. `shutdown`
and `thread_exit` keep the process safe if the interpreter exits while another thread is solving.
"""
