"""The values and options of a question in the survey, or in the table of rules."""

# A value that is listed twice is drawn twice as often.
SCORES = {
    "ranked": ["cc", "cc", "borda", "ecc"],
    "approval": ["app-cc", "app-cc", "app-cc", "app", "pav", "tr-cc:gamma=3/5"],
}
SHAPES = {
    "survey": (
        ["util", "util", "egal", "egal", "nash", "leximin"],
        [3, 3, 4, 5, 5, 7, 7, 9, 12, 15],
        [3, 4, 5, 5, 7, 7, 10, 12, 26],
        [1, 2, 2, 3, 3, 4],
    ),
    "rules": (
        ["util", "util", "egal"],
        [3, 3, 4, 5, 7],
        [4, 5, 5, 7, 7, 10, 12, 26],
        [1, 2, 2, 2, 3, 3],
    ),
}


def options(rng, election, size, frequency):
    """A tenure, a constraint, or one of each."""
    a, b, c, d = rng.sample([c for c in election.candidates if c.isalnum()] or "????", 4)
    rest = f"--rest {rng.choice([1, 1, 2, 2, 3])}"
    tenures = [rest, f"{rest} --total {frequency * rng.randint(1, 2)}", "--min-run 2"]
    constraints = [
        f"quota:by=group:most={-(-size // 4) + rng.randint(0, 1)}",
        "quota:by=group:group=north:least=2",
        f"turnover:most={rng.randint(1, size - 1)}",
        f"turnover:least=1:most={rng.randint(1, size - 1)}",
    ]
    if a != "?":
        constraints.append(f"apart:candidates={a},{b} --constraint together:candidates={c},{d}")
    tenure, constraint = rng.choice(tenures), f"--constraint {rng.choice(constraints)}"
    return rng.choice([tenure, constraint, f"{tenure} {constraint}"])
