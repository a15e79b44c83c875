//! Files as people save and type them, and the slips that `check` warns of.
