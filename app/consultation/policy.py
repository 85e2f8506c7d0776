"""The periods, limits and facts by which the cycle calls for work and tests."""

from spansage.numerics.reliability.curves import BETA_LIMIT

INSPECTION_YEARS = 5  # the statutory interval (MLIT, 2014)
MIN_INSPECTION_YEARS = 1
REPAIR_YEARS = 5  # from the first finding of class II or III
PLANNING_YEARS = 15  # before β reaches its limit; our choice, as in rc_bridge's advice
MIN_BETA = BETA_LIMIT  # a tested β below it calls for a weight limit

STATUTORY_CLASSES = ("I", "II", "III", "IV")

# The kinds of work that can answer each kind of finding. A repair adds no capacity.
WORK_FOR_CAPACITY = ("strengthening", "replacement")
WORK_FOR_DAMAGE = ("repair", *WORK_FOR_CAPACITY)
WORK_FOR_TRAFFIC = ("restriction",)

# The facts that lead from one test to the next, in their order.
CARBONATION = "carbonation_depth"
TEST_DUE_AGE = "test_due_age"
STIFFNESS = "stiffness_loss"
BETA = "safety_index"
UPDATED_LIFE = "updated_life"
LIMIT_AGE = "updated_limit_age"
OUTLOOK = "strengthening_outlook"
STRENGTHENING_AGE = "strengthening_age"
BEST_INTERVAL = "best_inspection_interval"

TEST_SOLVERS = ("identification", "safety", "ageing")
FORECAST_FACTS = ("forecast_beta", "forecast_life", TEST_DUE_AGE)
TEST_FACTS = (STIFFNESS, "concrete_strength", BETA, LIMIT_AGE)
