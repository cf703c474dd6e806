/* SPDX-License-Identifier: MIT */
/* The faulty link. */

#include "lib/test.h"
#include "sim/faults.h"

#define COUNT 2000
#define SPACING_US 7000

typedef struct {
    guint number; /* of the packet */
    gint64 due_us;
    guint flipped_bits;
} Arrival;

/* Sends COUNT packets of zeros, numbered by their characteristic. */
static GArray *send_all(ScFaultSetup setup, guint32 seed)
{
    g_autoptr(ScFaults) faults = sc_faults_new(&setup, seed);
    GArray *arrivals = g_array_new(FALSE, FALSE, sizeof(Arrival));
    guint32 payload = 0;
    ScFaultPacket packet;

    for (guint i = 0; i < COUNT; i++)
        sc_faults_push(faults, i, (const guint8 *) &payload, sizeof payload, i * SPACING_US);
    for (gint64 due_us; (due_us = sc_faults_deadline(faults)) >= 0;) {
        Arrival arrival;

        ck_assert(!sc_faults_pop(faults, due_us - 1, &packet));
        ck_assert(sc_faults_pop(faults, due_us, &packet));
        memcpy(&payload, packet.data, sizeof payload);
        arrival = (Arrival){ packet.characteristic, due_us, __builtin_popcount(payload) };
        g_array_append_val(arrivals, arrival);
    }
    return arrivals;
}

#define AT(arrivals, i) g_array_index(arrivals, Arrival, i)

START_TEST(a_perfect_link_changes_nothing)
{
    g_autoptr(GArray) arrivals = send_all((ScFaultSetup){ 0 }, 1);

    ck_assert_uint_eq(arrivals->len, COUNT);
    for (guint i = 0; i < COUNT; i++) {
        ck_assert_uint_eq(AT(arrivals, i).number, i);
        ck_assert_int_eq(AT(arrivals, i).due_us, i * SPACING_US);
        ck_assert_uint_eq(AT(arrivals, i).flipped_bits, 0);
    }
}
END_TEST

START_TEST(faults_come_at_their_chances)
{
    g_autoptr(GArray) lossy = send_all((ScFaultSetup){ .lose = 0.2 }, 1);
    g_autoptr(GArray) doubled = send_all((ScFaultSetup){ .duplicate = 0.1 }, 1);
    g_autoptr(GArray) noisy = send_all((ScFaultSetup){ .corrupt = 0.3 }, 1);
    guint corrupted = 0;

    for (guint i = 0; i < COUNT; i++) {
        ck_assert_uint_le(AT(noisy, i).flipped_bits, 1);
        corrupted += AT(noisy, i).flipped_bits;
    }
    ck_assert_double_eq_tol(lossy->len, 0.8 * COUNT, 0.03 * COUNT);
    ck_assert_double_eq_tol(doubled->len, 1.1 * COUNT, 0.03 * COUNT);
    ck_assert_double_eq_tol(corrupted, 0.3 * COUNT, 0.03 * COUNT);
}
END_TEST

static guint fingerprint(guint32 seed)
{
    g_autoptr(GArray) arrivals = send_all((ScFaultSetup){ .lose = 0.5 }, seed);
    guint hash = 0;

    for (guint i = 0; i < arrivals->len; i++)
        hash = 31 * hash + AT(arrivals, i).number;
    return hash;
}

START_TEST(the_seed_decides)
{
    guint first = fingerprint(1);

    ck_assert_uint_eq(fingerprint(1), first);
    ck_assert_uint_ne(fingerprint(2), first);
}
END_TEST

START_TEST(late_packets_keep_their_order_and_the_interval)
{
    g_autoptr(GArray) arrivals = send_all((ScFaultSetup){ .late = 0.1, .interval_us = 30000 }, 1);
    guint late = 0;

    ck_assert_uint_eq(arrivals->len, COUNT);
    for (guint i = 0; i < COUNT; i++) {
        gint64 delay_us = AT(arrivals, i).due_us - i * SPACING_US;

        ck_assert_uint_eq(AT(arrivals, i).number, i);
        ck_assert_int_eq(AT(arrivals, i).due_us % 30000, 0);
        ck_assert(i == 0 || AT(arrivals, i).due_us >= AT(arrivals, i - 1).due_us);
        ck_assert(delay_us >= 0 && delay_us < 60000);
        late += delay_us >= 30000;
    }
    ck_assert(late > COUNT / 10 && late < COUNT / 2);
}
END_TEST

START_TEST(exactly_the_next_ones_are_dropped)
{
    g_autoptr(ScFaults) faults = sc_faults_new(&(ScFaultSetup){ 0 }, 1);
    ScFaultPacket packet;

    sc_faults_lose_next(faults, 2);
    sc_faults_ignore_next(faults, 3);
    for (guint i = 0; i < 5; i++) {
        sc_faults_push(faults, 0, NULL, 0, 0);
        ck_assert_int_eq(sc_faults_pop(faults, 0, &packet), i >= 2);
        ck_assert_int_eq(sc_faults_ignores_request(faults), i < 3);
    }
}
END_TEST

START_TEST(the_queue_is_bounded_and_goes_with_the_link)
{
    g_autoptr(ScFaults) faults = sc_faults_new(&(ScFaultSetup){ .duplicate = 1 }, 1);
    ScFaultPacket packet;
    guint count = 0;

    for (guint i = 0; i < SC_FAULTS_MAX_QUEUED; i++)
        sc_faults_push(faults, 0, NULL, 0, 0);
    while (sc_faults_pop(faults, 0, &packet))
        count++;
    ck_assert_uint_eq(count, SC_FAULTS_MAX_QUEUED);

    sc_faults_push(faults, 0, NULL, 0, 0);
    sc_faults_clear(faults);
    ck_assert_int_eq(sc_faults_deadline(faults), -1);
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, a_perfect_link_changes_nothing);
    tcase_add_test(tests, faults_come_at_their_chances);
    tcase_add_test(tests, the_seed_decides);
    tcase_add_test(tests, late_packets_keep_their_order_and_the_interval);
    tcase_add_test(tests, exactly_the_next_ones_are_dropped);
    tcase_add_test(tests, the_queue_is_bounded_and_goes_with_the_link);
}
