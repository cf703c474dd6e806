# SPDX-License-Identifier: MIT
"""The host's answers to calls that are wrong, too large or too many."""

import json
import time

from daemon import wait_for
from host import SITE, CRITERIA, Host, HostTest, uuid, criteria
from tools import CUBE

GIIKER = dict(service=uuid("aadb"), characteristic=uuid("aadc"))
COMMANDS = dict(service=uuid("aaaa"), characteristic=uuid("aaac"))


class Messages(HostTest):
    def test_a_page_has_none_of_the_extensions_operations(self):
        self.start(start=False)
        host = self.host()
        for op in ["hello", "watch", "unwatch", "allow", "choose", "refuse", "revoke", "connect",
                   "prefer", "mark-solved"]:
            self.assert_refused("TypeError", host.page, op, protocol=1, origin=SITE, address=CUBE,
                                own=dict(op="allow"))
        host.send_raw(b'{"id": 99, "page": {"op": "devices"}, "own": {"op": "allow"}}')
        self.assertEqual(host.result(99), dict(devices=[]))
        self.assertEqual(self.ctl("browser", "list"), "")

    def test_the_greeting_comes_first_and_once(self):
        self.start(start=False)
        host = Host(self.daemon.env)
        self.addCleanup(host.close)
        self.assert_refused("InvalidStateError", host.page, "devices")
        self.assert_refused("NotSupportedError", host.own, "hello", protocol=2)
        host.own("hello", protocol=1, origin=SITE)
        self.assert_refused("InvalidStateError", host.own, "hello", protocol=1,
                            origin="https://other.example")

    def test_what_is_no_call_is_answered_and_passed_over(self):
        self.start(start=False)
        host = self.host()
        junk = [b"", b"[]", b"{", b"\xff\xfe", b'{"id": 0}', b'{"id": 1\0}', b"[" * 9000,
                json.dumps(dict(id=7, page=dict(op="devices", pad="x" * 600_000))).encode()]
        for message in junk:
            host.send_raw(message)
        self.assertEqual(host.page("devices"), dict(devices=[]))
        self.assertEqual([answer["error"]["name"] for answer in host.answers(0)],
                         ["TypeError"] * (len(junk) - 1) + ["QuotaExceededError"])

    def test_half_a_surrogate_pair_is_no_text(self):
        self.start(start=False)
        host = self.host()
        halves = ["\ud83d", "\ude00", "\ud83d\ud83d", "\ud83dab"]
        for half in halves:
            host.send("page", "devices", pad=half)
        self.assertEqual(host.page("devices", pad="\U0001f600 \\ud83d"), dict(devices=[]))
        self.assertEqual(["is no character" in answer["error"]["message"]
                          for answer in host.answers(0)], [True] * len(halves))

    def test_malformed_criteria(self):
        self.start(start=False)
        host = self.host()
        for wrong in [{}, dict(filters=[]), dict(filters=[{}], acceptAllDevices=True),
                      dict(filters=[{}] * 4097), dict(filters=[1]), criteria("G" * 249),
                      criteria(5), criteria("GAN", "fff0"),
                      criteria("GAN", *[uuid("fff0")] * 4097)]:
            self.assert_refused("TypeError", host.page, "request", **wrong)

    def test_the_standards_errors(self):
        self.start_cube()
        host, device = self.grant(criteria("Gi", uuid("aadb")))
        device = dict(device=device["id"])
        self.assert_refused("NetworkError", host.page, "read", **device, **GIIKER)
        services = host.page("connect", **device)["services"]
        self.assertEqual(services, [dict(uuid=uuid("aadb"), characteristics=[
            dict(uuid=uuid("aadc"), properties=["read", "notify"])])])
        self.assert_refused("NotFoundError", host.page, "write", **device, **COMMANDS, value="b5")
        self.assert_refused("NotSupportedError", host.page, "write", **device, **GIIKER, value="")
        for value in ["b", "00" * 513, 5]:
            self.assert_refused("TypeError", host.page, "write", **device, **GIIKER, value=value)

        host.page("subscribe", **device, **GIIKER)
        host.page("unsubscribe", **device, **GIIKER)
        before = host.page("read", **device, **GIIKER)
        self.sim.command("turn R")
        wait_for(lambda: host.page("read", **device, **GIIKER) != before, "the move")
        self.assertEqual(len(host.events("page", "value")), 1)

    def test_calls_wait_for_a_sleeping_cube_within_a_limit(self):
        self.start_cube()
        host, device = self.grant(CRITERIA["qiyi"])
        self.sim.command("sleep")
        self.daemon.wait_device(CUBE, Status="absent")
        calls = [host.send("page", "connect", device=device["id"]) for _ in range(17)]
        self.assert_refused("QuotaExceededError", host.result, calls.pop())
        host.page("disconnect", device=device["id"])
        for call in calls:
            self.assert_refused("AbortError", host.result, call)

        call = host.send("page", "connect", device=device["id"])
        self.sim.command("wake")
        self.assertTrue(host.result(call)["services"])

    def test_a_flood_is_slowed_and_none_of_it_lost(self):
        self.start(start=False)
        host, start = self.host(), time.monotonic()
        calls = [host.send("page", "devices") for _ in range(1000)]
        host.result(calls[-1])
        self.assertGreater(time.monotonic() - start, 0.95)
        self.assertEqual([message["id"] for message in host.heard[1:]], calls)
