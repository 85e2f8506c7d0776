"""Forward and backward chaining over arrays whose leading axis is the cases."""
