unit_tests += tests/daemon/test-search

script_tests += \
	tests/daemon/test_bluetooth.py \
	tests/daemon/test_bus_limits.py \
	tests/daemon/test_connecting.py \
	tests/daemon/test_dbus.py \
	tests/daemon/test_draft.py \
	tests/daemon/test_finding.py \
	tests/daemon/test_load.py \
	tests/daemon/test_manners.py \
	tests/daemon/test_moves.py \
	tests/daemon/test_only_turns.py \
	tests/daemon/test_orientation.py \
	tests/daemon/test_other_programs.py \
	tests/daemon/test_pocket_cubes.py \
	tests/daemon/test_protocols.py \
	tests/daemon/test_radio_use.py \
	tests/daemon/test_recordings.py \
	tests/daemon/test_returning.py \
	tests/daemon/test_socket.py \
	tests/daemon/test_startup.py \
	tests/daemon/test_store.py \
	tests/daemon/test_tree.py \
	tests/daemon/test_unproven.py \
	tests/daemon/test_waking.py
