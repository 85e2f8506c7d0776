"""An owner's programmes of work: reading its stock, solving, changing and adopting a plan."""
