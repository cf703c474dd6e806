/* SPDX-License-Identifier: MIT */
/* smartcubectl doctor: checks the chain from bluetoothd to the cube. */

#include "ctl/browser/browsers.h"
#include "ctl/command.h"
#include "ctl/doctor/checks.h"
#include "ctl/output.h"

static gboolean run(ScCall *call, GError **error)
{
    g_autoptr(JsonObject) report = json_object_new();
    g_autoptr(GString) trusted = g_string_new(NULL);
    ScFindings findings = { 0 };

    if (!sc_call_parse(call, NULL, 0, error))
        return FALSE;
    findings.json = call->json ? sc_json_add_array(report, "checks") : NULL;

    sc_check_bluez(&findings, trusted);
    sc_check_rfkill(&findings);
    sc_check_daemon(&findings, call->bus, trusted->str);
    sc_check_interval(&findings);
    sc_check_browsers(&findings);

    json_object_set_boolean_member(report, "ok", findings.n_failed == 0);
    if (call->json)
        sc_json_print(report);
    return findings.n_failed == 0;
}

static const ScCommand doctor = {
    .name = "doctor",
    .summary = "Find out why a cube does not connect",
    .details = "It changes nothing. The exit status is 1 if a check has failed.",
    .run = run,
};

extern const ScCommand sc_browser_command, sc_verify_command;

static const ScCommand *const commands[] = { &sc_browser_command, &doctor, &sc_verify_command,
                                             NULL };

const ScCommandGroup sc_doctor_commands = { "Troubleshooting", commands };
