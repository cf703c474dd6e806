rig_sources = tests/session/rig.c tests/session/rig.h

unit_tests += tests/session/test-connecting
tests_session_test_connecting_SOURCES = tests/session/test-connecting.c $(rig_sources)

unit_tests += tests/session/test-loss
tests_session_test_loss_SOURCES = tests/session/test-loss.c $(rig_sources)

unit_tests += tests/session/test-models
tests_session_test_models_SOURCES = tests/session/test-models.c $(rig_sources)

unit_tests += tests/session/test-moves
tests_session_test_moves_SOURCES = tests/session/test-moves.c $(rig_sources)

unit_tests += tests/session/test-only-turns
tests_session_test_only_turns_SOURCES = tests/session/test-only-turns.c $(rig_sources)

unit_tests += tests/session/test-recordings
tests_session_test_recordings_SOURCES = tests/session/test-recordings.c $(rig_sources)

unit_tests += tests/session/test-timing
tests_session_test_timing_SOURCES = tests/session/test-timing.c $(rig_sources)

unit_tests += tests/session/test-draft
tests_session_test_draft_SOURCES = tests/session/test-draft.c $(rig_sources)

unit_tests += tests/session/test-true-state
tests_session_test_true_state_SOURCES = tests/session/test-true-state.c $(rig_sources)

script_tests += tests/session/test_set_state.py tests/session/test_stackmat.py
