unit_tests += tests/sim/test-faults tests/sim/test-replay
script_tests += tests/sim/test_bluez.py tests/sim/test_program.py
EXTRA_DIST += tests/lib/sim.py tests/lib/bluez_client.py
