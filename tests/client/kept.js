// SPDX-License-Identifier: MIT
// Keeps six events, and reads them only when their handlers are long over.
/* global imports */
imports.gi.versions.Smartcube = "1.0";
const { GLib, Smartcube } = imports.gi;

const loop = GLib.MainLoop.new(null, false);
const client = new Smartcube.Client({ mode: "efficient" });
const kept = [];

client.connect("ready-changed", (_, device) => {
    print(device.kind === Smartcube.Kind.CUBE && device.status_code === Smartcube.Status.READY);
});
client.connect("notify::live", () => print(client.mode));
client.connect("move", (_, event) => kept.push(event) === 6 && loop.quit());
loop.run();

imports.system.gc();
print(kept.map(event => event.get_move()).join(" "));
print(kept[5].get_time_since(kept[0]));
