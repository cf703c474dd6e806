unit_tests += tests/ctl/test-attempt tests/ctl/test-matcher
script_tests += \
	tests/ctl/test_bind.py \
	tests/ctl/test_contrib.py \
	tests/ctl/test_corrections.py \
	tests/ctl/test_devices.py \
	tests/ctl/test_follow.py \
	tests/ctl/test_history.py \
	tests/ctl/test_home_assistant.py \
	tests/ctl/test_live.py \
	tests/ctl/test_packing.py \
	tests/ctl/test_pocket.py \
	tests/ctl/test_recipes.py \
	tests/ctl/test_timer.py \
	tests/ctl/test_window.py
