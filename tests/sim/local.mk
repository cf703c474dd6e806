EXTRA_DIST += tests/lib/sim.py
