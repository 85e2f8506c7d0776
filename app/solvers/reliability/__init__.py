"""The studies of safety, ageing and strengthening."""
