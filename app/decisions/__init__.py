"""What engineers decided and did about a diagnosis, and the past cases that are like it."""
