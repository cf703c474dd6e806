/* SPDX-License-Identifier: MIT */
/* Writing and reading traces. */

#include "base/text.h"
#include "lib/test.h"
#include "trace/reader.h"

/* Traces are written here with ' for ". */
#define UUID SC_UUID16("fff6")
#define OPENING "{'format':'smartcube-trace','version':1,'address':'C0:00:00:00:00:01',"
#define TABLE "'characteristics':[{'service':'" UUID "','uuid':'" UUID "','flags':['notify','x']}]}"
#define HEADER OPENING TABLE
#define STEP(time, op, data) "{'t_us':" time ",'op':'" op "','uuid':'" UUID "','data':'" data "'}"
#define FIRST STEP("5", "notify", "01")
#define SECOND STEP("9", "read", "aBcd")

static ScTrace *parse(const char *text, const char *encoding, GError **error)
{
    g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
    gsize length;
    g_autofree char *bytes = g_convert(json, -1, encoding, "UTF-8", NULL, &length, NULL);
    g_autofree char *decoded = sc_text_decode((const guint8 *) bytes, length, error);

    return decoded ? sc_trace_parse(decoded, error) : NULL;
}

START_TEST(what_is_written_is_read_back)
{
    static const guint8 data[] = { 0x00, 0xff, 0x10 };
    ScPeer peer = { .advert = { { { 1, 2, 3, 4, 5, 0xfe } }, "a \"b\"\n\033é " }, .mtu = 185 };
    g_autoptr(GString) text = NULL;
    g_autoptr(ScTrace) trace = NULL;
    g_autofree char *header = NULL;

    sc_advert_add_service(&peer.advert, SC_UUID16("fff0"));
    sc_advert_set_manufacturer(&peer.advert, 0xff01, data, sizeof data);
    sc_peer_add(&peer, SC_UUID16("fff0"), SC_UUID16("fff5"), SC_GATT_WRITE_WITHOUT_RESPONSE);
    sc_peer_add(&peer, SC_UUID16("fff0"), UUID, SC_GATT_READ | SC_GATT_INDICATE);
    header = sc_trace_format_header(&peer);
    text = g_string_new(header);
    for (ScTraceOp op = 0; op < SC_TRACE_N_OPS; op++) {
        g_autofree char *line = sc_trace_format_step((gint64) op << 40, op, UUID, data, op);

        g_string_append(text, line);
    }

    trace = sc_trace_parse(text->str, NULL);
    ck_assert_ptr_nonnull(trace);
    ck_assert(sc_address_equal(&trace->peer.advert.address, &peer.advert.address));
    ck_assert_str_eq(trace->peer.advert.name, peer.advert.name);
    ck_assert(sc_advert_has_service(&trace->peer.advert, SC_UUID16("fff0")));
    ck_assert_uint_eq(trace->peer.advert.manufacturers[0].company, 0xff01);
    ck_assert_uint_eq(trace->peer.advert.manufacturers[0].length, sizeof data);
    ck_assert_mem_eq(trace->peer.advert.manufacturers[0].data, data, sizeof data);
    ck_assert_uint_eq(trace->peer.mtu, peer.mtu);
    ck_assert_uint_eq(trace->peer.n_characteristics, 2);
    ck_assert_int_eq(sc_peer_find(&trace->peer, SC_UUID16("fff0"), UUID), 1);
    ck_assert_uint_eq(trace->peer.characteristics[1].flags, SC_GATT_READ | SC_GATT_INDICATE);
    ck_assert_uint_eq(trace->n_steps, SC_TRACE_N_OPS);
    for (ScTraceOp op = 0; op < SC_TRACE_N_OPS; op++) {
        ck_assert_int_eq(trace->steps[op].time_us, (gint64) op << 40);
        ck_assert_int_eq(trace->steps[op].op, op);
        ck_assert_uint_eq(trace->steps[op].characteristic, 1);
        ck_assert_uint_eq(trace->steps[op].length, op);
        ck_assert_mem_eq(trace->steps[op].data, data, op);
    }
}
END_TEST

static const struct {
    const char *text, *encoding;
    guint torn_line;
} alike[] = {
    { HEADER "\n" FIRST "\n" SECOND, "UTF-8", 0 },
    { "\uFEFF" HEADER "\r\n" FIRST "\r\n" SECOND "\r\n", "UTF-8", 0 },
    { "\uFEFF" HEADER "\r\n" FIRST "\r\n" SECOND "\r\n", "UTF-16LE", 0 },
    { "\n " HEADER " \n\n\t" FIRST "\n" SECOND "\n\n", "UTF-8", 0 },
    { OPENING "'new':[1],'name':null," TABLE "\n" FIRST "\n" STEP("9.0", "read", "abcd"), "UTF-8",
      0 },
    { HEADER "\n" FIRST "\n" SECOND "\n{'t_us':12,'op':'not", "UTF-8", 4 },
    { HEADER "\n" FIRST "\n" SECOND "\n{\n", "UTF-8", 4 },
};

START_TEST(files_are_read_as_editors_and_crashes_leave_them)
{
    g_autoptr(ScTrace) trace = parse(alike[_i].text, alike[_i].encoding, NULL);

    ck_assert_ptr_nonnull(trace);
    ck_assert_uint_eq(trace->torn_line, alike[_i].torn_line);
    ck_assert_uint_eq(trace->n_steps, 2);
    ck_assert_int_eq(trace->steps[1].time_us, 9);
    ck_assert_mem_eq(trace->steps[1].data, "\xab\xcd", 2);
}
END_TEST

START_TEST(time_never_runs_backwards)
{
    g_autoptr(ScTrace) trace = parse(HEADER "\n" SECOND "\n" FIRST, "UTF-8", NULL);

    ck_assert_int_eq(trace->steps[1].op, SC_TRACE_NOTIFY);
    ck_assert_int_eq(trace->steps[1].time_us, 9);
}
END_TEST

static const struct {
    const char *text, *message;
} bad[] = {
    { " \n", "the trace is empty" },
    { OPENING, "line 1: not one whole JSON object" },
    { FIRST, "line 1: \"format\"" },
    { "{'format':'smartcube-trace','version':2}", "line 1: the trace is of version 2" },
    { "{'format':'smartcube-trace','version':1,'address':7}", "line 1: \"address\"" },
    { OPENING "'name':[]," TABLE, "line 1: \"name\"" },
    { OPENING "'mtu':22," TABLE, "line 1: \"mtu\"" },
    { OPENING "'service_data':{'data':'00'}," TABLE, "line 1: \"service_data\"" },
    { OPENING "'service_data':[]," TABLE, "line 1: \"service_data\"" },
    { OPENING "'manufacturer_data':{'65536':'00'}," TABLE, "line 1: \"manufacturer_data\"" },
    { OPENING "'advertised_services':['fff0']," TABLE, "line 1: \"advertised_services\"" },
    { OPENING "'characteristics':[null]}", "line 1: \"characteristics\"" },
    { OPENING "'characteristics':[]}\n" FIRST, "line 2: the header lists no characteristic" },
    { HEADER "\n\n{'t_us':1\n" FIRST, "line 3: not one whole JSON object" },
    { HEADER "\n" FIRST SECOND, "line 2: not one whole JSON object" },
    { HEADER "\n" FIRST "," SECOND, "line 2: not one whole JSON object" },
    { HEADER "\n" FIRST "\nthe end", "line 3: not one whole JSON object" },
    { "]" HEADER "\n" FIRST, "line 1: not one whole JSON object" },
    { HEADER "\n" STEP("-1", "read", ""), "line 2: \"t_us\"" },
    { HEADER "\n" STEP("1e300", "read", ""), "line 2: \"t_us\"" },
    { HEADER "\n" STEP("null", "read", ""), "line 2: \"t_us\"" },
    { HEADER "\n" STEP("1", "poke", ""), "line 2: \"op\"" },
    { HEADER "\n" STEP("1", "read", "123"), "line 2: \"data\"" },
};

static void assert_refused(const char *text, const char *message)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(parse(text, "UTF-8", &error));
    ck_assert_msg(g_str_has_prefix(error->message, message), "got: %s", error->message);
}

START_TEST(an_error_names_its_line)
{
    assert_refused(bad[_i].text, bad[_i].message);
}
END_TEST

START_TEST(values_and_lines_have_limits)
{
    g_autofree char *hex = g_strnfill(2 * SC_VALUE_MAX_SIZE, '0');
    g_autofree char *full = g_strdup_printf(HEADER "\n" STEP("1", "read", "%s"), hex);
    g_autofree char *over = g_strdup_printf(HEADER "\n" STEP("1", "read", "%s00"), hex);
    g_autofree char *longest = g_strnfill(SC_TRACE_MAX_LINE_SIZE, '[');
    g_autofree char *too_long = g_strnfill(SC_TRACE_MAX_LINE_SIZE + 1, '[');
    g_autoptr(ScTrace) trace = parse(full, "UTF-8", NULL);

    ck_assert_uint_eq(trace->steps[0].length, SC_VALUE_MAX_SIZE);
    assert_refused(over, "line 2: \"data\"");
    assert_refused(longest, "line 1: not one whole JSON object");
    assert_refused(too_long, "line 1: longer than");
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, what_is_written_is_read_back);
    sc_test_add_table(tests, files_are_read_as_editors_and_crashes_leave_them, alike);
    tcase_add_test(tests, time_never_runs_backwards);
    sc_test_add_table(tests, an_error_names_its_line, bad);
    tcase_add_test(tests, values_and_lines_have_limits);
}
