script_tests += tests/interop/test_cubing.py
EXTRA_DIST += tests/interop/peer.mjs tests/interop/turn.mjs
