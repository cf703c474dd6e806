// SPDX-License-Identifier: MIT
// As kept.js.

void main () {
    var loop = new MainLoop ();
    var client = new Smartcube.Client () { mode = "efficient" };
    Smartcube.Event[] kept = {};
    string[] moves = {};

    client.ready_changed.connect ((device) => {
        var is_ready_cube = device.kind == CUBE && device.status_code == READY;
        print ("%s\n", is_ready_cube.to_string ());
    });
    client.notify["live"].connect (() => print ("%s\n", client.mode));
    client.move.connect ((event) => {
        kept += event;
        if (kept.length == 6)
            loop.quit ();
    });
    loop.run ();

    foreach (var event in kept)
        moves += event.get_move ();
    print ("%s\n%s\n", string.joinv (" ", moves), kept[5].get_time_since (kept[0]).to_string ());
}
