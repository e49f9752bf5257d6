"""Sets gridflow's orders beside those of Tryton's own rule. The connector needs none of this."""
