/* SPDX-License-Identifier: MIT */
/* What goes wrong between the link coming up and the first state. */

#include "session/rig.h"

static const ScAddress other_address = { { 0xd0, 0x11, 0x22, 0x33, 0x44, 0x55 } };

static gboolean is_impostor(const ScPersonaModel *model)
{
    return model->capabilities == 0;
}

static gboolean is_device(const ScPersonaModel *model)
{
    return !is_impostor(model) && g_str_equal(model->id, model->driver_id);
}

static gboolean must_answer(const ScPersonaModel *model)
{
    return is_device(model) && !g_str_equal(model->id, "moyu-mhc");
}

static gboolean needs_key(const ScPersonaModel *model)
{
    return !is_impostor(model) && rig_find_driver(model->driver_id)->list_keys;
}

static gboolean needs_mtu(const ScPersonaModel *model)
{
    return is_device(model) && rig_find_driver(model->driver_id)->min_mtu > 0;
}

/* The other services are shared with unrelated devices, so they need their names. */
static gboolean has_own_service(const ScPersonaModel *model)
{
    static const char *const ids[] = { "gan-gen2", "gan-gen3", "gan-gen4", "moyu32",
                                       "giiker",   "heykube",  NULL };

    return rig_tells_state(model) && g_strv_contains(ids, model->driver_id);
}

/* A device whose key is not its link address. */
static Rig *new_rig_with_two_addresses(guint index)
{
    ScPersonaSetup setup = sc_virtual_default_setup(sc_virtual_model(index), 0);

    setup.address = other_address;
    return rig_new(sc_virtual_model(index), &setup, index);
}

static void hide_key(Rig *rig)
{
    char *name = rig->peer.advert.name;

    rig->peer.advert.n_manufacturers = 0;
    for (char *letter = g_strchomp(name) + strlen(name) - 4; *letter; letter++)
        *letter = 'z';
}

static void assert_true_key(const Rig *rig)
{
    rig_check(rig, rig->n_events[SC_SESSION_READY] == 1);
    rig_check(rig, rig->memory.has_key && sc_address_equal(&rig->memory.key, &rig->setup.key));
    rig_check(rig, rig->statistics.bad_packets == 0);
}

static gint64 time_to_ready_us(Rig *rig)
{
    gint64 start_us = rig->now_us;

    rig_connect(rig);
    rig_check(rig, rig_await(rig));
    return rig->ready_us - start_us;
}

START_TEST(test_ready_without_waiting)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    rig_check(rig, time_to_ready_us(rig) <= SC_MS(150));
    rig_check(rig, rig->ready_info.driver == rig->driver);
}
END_TEST

START_TEST(test_key_is_only_in_the_advertisement)
{
    g_autoptr(Rig) rig = new_rig_with_two_addresses(_i);

    rig_open(rig);
    assert_true_key(rig);

    hide_key(rig);
    rig_check(rig, time_to_ready_us(rig) <= SC_MS(150));
}
END_TEST

START_TEST(test_key_is_only_the_link_address)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    hide_key(rig);
    rig_open(rig);
    assert_true_key(rig);
}
END_TEST

START_TEST(test_wrong_remembered_key_is_cheap_and_replaced)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    rig->memory = (ScMemory){ .has_key = TRUE, .key = other_address };
    rig_check(rig, time_to_ready_us(rig) <= SC_MS(rig->driver->greeting_retry_ms ?: 250));
    assert_true_key(rig);
}
END_TEST

START_TEST(test_key_comes_seconds_after_the_name)
{
    g_autoptr(Rig) rig = new_rig_with_two_addresses(_i);

    hide_key(rig);
    rig_connect(rig);
    rig_run(rig, 7900);
    rig_check(rig, rig->n_events[SC_SESSION_READY] == 0);

    sc_session_update_advert(rig->session, &sc_persona_peer(rig->device)->advert, rig->now_us);
    rig_await(rig);
    assert_true_key(rig);
}
END_TEST

START_TEST(test_unusual_company)
{
    g_autoptr(Rig) rig = new_rig_with_two_addresses(_i);

    rig->peer.advert.manufacturers[0].company ^= 0x1000;
    rig_open(rig);
    assert_true_key(rig);
}
END_TEST

START_TEST(test_no_key_fits)
{
    g_autoptr(Rig) rig = new_rig_with_two_addresses(_i);

    hide_key(rig);
    rig_connect(rig);
    if (rig_is_cube(rig->model))
        rig_scramble(rig, 50, 100, 100);
    rig_check(rig, !rig_await(rig));

    /* Where the key is a password, the device says nothing without it. */
    rig_assert_ended(rig, SC_ERROR_NO_ANSWER, rig->statistics.packets ? "no key" : "silent");
    rig_check(rig, !rig->memory.has_key);
}
END_TEST

START_TEST(test_silence)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    rig_set_faults(rig, (ScFaultSetup){ .lose = 1, .ignore = 1 });
    rig_connect(rig);
    rig_run(rig, 7000);
    rig_check(rig, rig->n_events[SC_SESSION_ENDED] == 0);
    rig_check(rig, !rig_await(rig));
    rig_assert_ended(rig, SC_ERROR_NO_ANSWER, "silent");
}
END_TEST

START_TEST(test_first_requests_are_ignored)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    sc_faults_ignore_next(rig->faults, 4);
    rig_open(rig);
    rig_check(rig, sc_session_info(rig->session)->driver == rig->driver);
}
END_TEST

START_TEST(test_battery_request_is_repeated)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    time_to_ready_us(rig);
    rig_set_faults(rig, (ScFaultSetup){ .ignore = 1 });
    rig_run(rig, 1500);
    rig_set_faults(rig, (ScFaultSetup){ 0 });
    rig_run(rig, 3000);
    rig_check(rig, sc_session_info(rig->session)->battery_percent > 0);
    rig_check(rig, sc_session_info(rig->session)->capabilities == rig->model->capabilities);
}
END_TEST

START_TEST(test_driver_is_chosen_by_service)
{
    static const char *const names[] = { "", "My cube  " };

    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

        g_strlcpy(rig->peer.advert.name, names[i], SC_NAME_SIZE);
        rig_open(rig);
        rig_play(rig, "R U");
        rig_assert_exact(rig);
    }
}
END_TEST

/* The size comes from the key or the model, and what the name says does not count. */
START_TEST(test_name_of_the_other_size)
{
    static const char *const cases[][2] = {
        { "gan-251", "GANi4_0001" },
        { "gan-gen4", "GAN251ui_0001" },
        { "moyu-2x2", "WCU_MY32_0001" },
        { "moyu32", "WCU_MY22_0001" },
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = rig_new(sc_virtual_model_find(cases[i][0]), NULL, 1);

        g_strlcpy(rig->peer.advert.name, cases[i][1], SC_NAME_SIZE);
        rig_open(rig);
        rig_play(rig, "R U");
        rig_assert_exact(rig);
        rig_check(rig, rig->ready_info.puzzle == rig->model->puzzle);
    }
}
END_TEST

START_TEST(test_correction_for_another_size_is_dropped)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("gan-251"), NULL, 1);

    rig->memory = (ScMemory){ .has_correction = TRUE, .correction = sc_test_cube("D") };
    rig_open(rig);
    rig_assert_true_state(rig);
    rig_check(rig, !rig->memory.has_correction);
}
END_TEST

START_TEST(test_commands_go_to_the_spare_channel)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("gan-251"), NULL, 1);

    g_strlcpy(rig->peer.characteristics[0].uuid, SC_UUID16("fff7"),
              sizeof rig->peer.characteristics[0].uuid);
    rig_check(rig, time_to_ready_us(rig) <= SC_MS(150));
}
END_TEST

START_TEST(test_timer_gets_its_own_hello)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("qiyi-timer-v2"), NULL, 1);

    rig_check(rig, time_to_ready_us(rig) <= SC_MS(150));
    rig_run(rig, 100);
    rig_check(rig, sc_session_info(rig->session)->battery_percent == 80);

    g_strlcpy(rig->peer.advert.name, "QY-Timer", SC_NAME_SIZE);
    rig_open(rig);
}
END_TEST

START_TEST(test_impostor_is_never_ready)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    rig_connect(rig);
    rig_check(rig, !rig_await(rig));
    rig_assert_ended(rig, SC_ERROR_NOT_SUPPORTED, "");
}
END_TEST

START_TEST(test_channel_is_missing)
{
    const ScDriver *driver = rig_find_driver(sc_virtual_model(_i)->driver_id);

    for (const ScChannel *channel = driver->channels;
         channel < driver->channels + driver->n_channels; channel++) {
        g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);
        int index = sc_peer_find(&rig->peer, channel->service, channel->uuid);

        if (index >= 0)
            rig->peer.characteristics[index].uuid[0] = 'x';
        rig_connect(rig);

        if (!(channel->flags & SC_CHANNEL_OPTIONAL)) {
            /* While it has fff5, a Gen1 cube looks like a GAN timer or a QiYi cube. */
            gboolean passes_for_other = g_str_equal(driver->id, "gan-gen1") &&
                                        !g_str_equal(channel->uuid, SC_UUID16("fff5"));

            rig_check(rig, !rig_await(rig));
            rig_assert_ended(rig, passes_for_other ? SC_ERROR_NO_ANSWER : SC_ERROR_NOT_SUPPORTED,
                             "");
        } else if (g_str_equal(channel->uuid, SC_UUID16("2a23"))) {
            /* Optional only for firmware that does not encrypt. */
            rig_check(rig, !rig_await(rig));
            rig_assert_ended(rig, SC_ERROR_NOT_SUPPORTED, "key");
        } else {
            /* Without a way to ask, an MHC cube is one that tells only its turns. */
            rig_run(rig, 1000);
            rig_play(rig, "R U");
            rig_run(rig, 3000);
            rig_assert_exact(rig);
        }
    }
}
END_TEST

static gboolean becomes_ready(Rig *rig)
{
    if (rig_is_cube(rig->model))
        rig_play(rig, "R");
    return rig_await(rig);
}

START_TEST(test_subscription_is_refused)
{
    const ScDriver *driver = rig_find_driver(sc_virtual_model(_i)->driver_id);

    for (guint i = 0; i < driver->n_channels; i++) {
        g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);
        ScChannelFlags flags = driver->channels[i].flags;

        rig->refused_uuid = driver->channels[i].uuid;
        rig_connect(rig);
        rig_run(rig, 1000);
        if ((flags & SC_CHANNEL_SUBSCRIBE) && !(flags & SC_CHANNEL_OPTIONAL))
            rig_assert_ended(rig, SC_ERROR_LINK, rig->refused_uuid);
        else
            rig_check(rig, rig->n_events[SC_SESSION_ENDED] == 0 && becomes_ready(rig));
    }
}
END_TEST

START_TEST(test_mtu)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    rig->peer.mtu = rig->driver->min_mtu - 1;
    rig_connect(rig);
    rig_assert_ended(rig, SC_ERROR_LINK, "MTU");

    rig->peer.mtu++;
    rig_open(rig);
}
END_TEST

START_TEST(test_write_is_of_a_type_on_offer)
{
    static const struct {
        ScGattFlags offered;
        ScGattOpType unused;
    } cases[] = {
        { SC_GATT_WRITE | SC_GATT_WRITE_WITHOUT_RESPONSE, SC_GATT_OP_WRITE_WITHOUT_RESPONSE },
        { SC_GATT_WRITE_WITHOUT_RESPONSE, SC_GATT_OP_WRITE },
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("gan-gen2"), NULL, 1);

        rig->peer.characteristics[0].flags = cases[i].offered;
        rig_open(rig);
        ck_assert_uint_eq(rig->n_ops[cases[i].unused], 0);
    }
}
END_TEST

START_TEST(test_requests_do_not_pile_up)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    rig->stalled = TRUE;
    rig_scramble(rig, 50, 1000, 3000);
    memset(rig->n_ops, 0, sizeof rig->n_ops);
    rig->stalled = FALSE;
    rig_run(rig, 300);
    rig_check(rig,
              rig->n_ops[SC_GATT_OP_WRITE] + rig->n_ops[SC_GATT_OP_WRITE_WITHOUT_RESPONSE] <= 8);
}
END_TEST

void sc_test_register(TCase *tests)
{
    rig_add_test(tests, test_ready_without_waiting, is_device);
    rig_add_test(tests, test_key_is_only_in_the_advertisement, needs_key);
    rig_add_test(tests, test_key_is_only_the_link_address, needs_key);
    rig_add_test(tests, test_wrong_remembered_key_is_cheap_and_replaced, needs_key);
    rig_add_test(tests, test_key_comes_seconds_after_the_name, needs_key);
    rig_add_test(tests, test_unusual_company, needs_key);
    rig_add_test(tests, test_no_key_fits, needs_key);
    rig_add_test(tests, test_silence, must_answer);
    rig_add_test(tests, test_first_requests_are_ignored, is_device);
    rig_add_test(tests, test_battery_request_is_repeated, rig_is_protocol);
    rig_add_test(tests, test_driver_is_chosen_by_service, has_own_service);
    tcase_add_test(tests, test_name_of_the_other_size);
    tcase_add_test(tests, test_correction_for_another_size_is_dropped);
    tcase_add_test(tests, test_commands_go_to_the_spare_channel);
    tcase_add_test(tests, test_timer_gets_its_own_hello);
    rig_add_test(tests, test_impostor_is_never_ready, is_impostor);
    rig_add_test(tests, test_channel_is_missing, rig_is_protocol);
    rig_add_test(tests, test_subscription_is_refused, is_device);
    rig_add_test(tests, test_mtu, needs_mtu);
    tcase_add_test(tests, test_write_is_of_a_type_on_offer);
    rig_add_test(tests, test_requests_do_not_pile_up, rig_is_protocol);
}
