"""The compiled solvers. They work on packed options, and on costs less the unavoidable cost."""
