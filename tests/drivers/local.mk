unit_tests += tests/drivers/test-examples tests/drivers/test-faces
driver_examples = tests/drivers/example.c tests/drivers/example.h
tests_drivers_test_examples_SOURCES = tests/drivers/test-examples.c $(driver_examples)
tests_drivers_test_faces_SOURCES = tests/drivers/test-faces.c $(driver_examples)
