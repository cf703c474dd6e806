<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
  <!--
    org.smartcubed.Gateway1:

    The daemon itself, at `/org/smartcubed`. The same object has
    `org.freedesktop.DBus.ObjectManager`, which lists the devices.
  -->
  <interface name="org.smartcubed.Gateway1">
    <!--
      Claim:
      @mode: `moves`, `efficient`, `performance`, `extreme` or `custom START PAUSE TIMEOUT_MS HZ`

      Says that the caller wants cubes: known devices are connected while anyone holds a claim.
      In any mode but `moves` the caller also gets `Orientation` and `Angles` signals. A second
      call changes the mode. The claim ends when the caller leaves the bus.
    -->
    <method name="Claim">
      <arg name="mode" type="s" direction="in"/>
    </method>
    <!--
      Release:

      Ends the caller's claim, if it has one.
    -->
    <method name="Release"/>
    <!--
      StartDiscovery:

      Scans for devices, which appear as objects with the status `available`, until the caller
      stops it or leaves the bus. If Bluetooth is not ready, the scan starts once it is.
    -->
    <method name="StartDiscovery"/>
    <!--
      LookFor:
      @address: such as `AB:12:34:5C:D0:F1`

      Starts a scan as `StartDiscovery` does, in which the device with this address appears even
      if nothing that it advertises is a cube's. It is `Doubtful`, and is connected only on request.
      A second call replaces the address.
    -->
    <method name="LookFor">
      <arg name="address" type="s" direction="in"/>
    </method>
    <!--
      StopDiscovery:

      Ends the caller's scan, if it has one.
    -->
    <method name="StopDiscovery"/>
    <!--
      OpenStream:
      @stream: a connected frame socket

      For programs that cannot reach the socket's path, such as sandboxed ones.
    -->
    <method name="OpenStream">
      <annotation name="org.gtk.GDBus.C.UnixFD" value="true"/>
      <arg name="stream" type="h" direction="out"/>
    </method>
    <!-- Version: The daemon's version. -->
    <property name="Version" type="s" access="read"/>
    <!-- SocketPath: Where the frame socket is. -->
    <property name="SocketPath" type="s" access="read"/>
    <!-- Discovering: Whether the daemon is scanning, for a caller or for a known device. -->
    <property name="Discovering" type="b" access="read"/>
    <!-- AlwaysOn: Whether the daemon uses the radio even while it has no client. -->
    <property name="AlwaysOn" type="b" access="read"/>
    <!-- Bluetooth: `ready`, `off`, `no-adapter` or `no-service`. -->
    <property name="Bluetooth" type="s" access="read"/>
  </interface>

  <!--
    org.smartcubed.Device1:

    A cube or timer that is known or nearby, at `/org/smartcubed/device/AA_BB_CC_DD_EE_FF`.
  -->
  <interface name="org.smartcubed.Device1">
    <!--
      Connect:

      Connects, and returns when the device is ready or has failed, within 24 seconds. Once ready
      it is known, and is connected again whenever it appears. Needs authorisation.
    -->
    <method name="Connect"/>
    <!--
      Disconnect:

      Lets the device go and stays away until the next `Connect`, so that a phone can have it.
      Needs authorisation.
    -->
    <method name="Disconnect"/>
    <!--
      Forget:

      Disconnects, and deletes all that is stored about the device. Needs authorisation.
    -->
    <method name="Forget"/>
    <!--
      Record:
      @trace: a stream of the trace's lines

      Connects afresh and writes a trace of that one connection, even if the device then fails or
      is unsupported. The stream ends with the connection, or if its reader falls 1 MiB behind.
      Closing it ends the recording. One at a time for each device. Needs authorisation.
    -->
    <method name="Record">
      <annotation name="org.gtk.GDBus.C.UnixFD" value="true"/>
      <arg name="trace" type="h" direction="out"/>
    </method>
    <!--
      Listen:
      @trace: a stream of the trace's lines

      As `Record`, for a device that no driver can follow. The daemon subscribes to all that
      notifies, reads once all that can be read, and writes nothing. The device stays `connecting`
      until the stream is closed, and is then let go. Needs authorisation.
    -->
    <method name="Listen">
      <annotation name="org.gtk.GDBus.C.UnixFD" value="true"/>
      <arg name="trace" type="h" direction="out"/>
    </method>
    <!-- Address: Such as `AB:12:34:5C:D0:F1`. -->
    <property name="Address" type="s" access="read"/>
    <!-- Name: As advertised, with anything unprintable replaced. May be empty. -->
    <property name="Name" type="s" access="read"/>
    <!-- Protocol: Such as `gan-gen2`. Empty until it has been proven. -->
    <property name="Protocol" type="s" access="read"/>
    <!-- Kind: `cube` or `timer`. Empty until it has been proven, and then remembered. -->
    <property name="Kind" type="s" access="read"/>
    <!-- Puzzle: `3x3x3` or `2x2x2`. Empty for a timer, and until it has been proven. -->
    <property name="Puzzle" type="s" access="read"/>
    <!-- Model: As the device tells it. May be empty. -->
    <property name="Model" type="s" access="read"/>
    <!-- Firmware: Its version, as the device tells it. May be empty. -->
    <property name="Firmware" type="s" access="read"/>
    <!-- Status: `absent`, `available`, `connecting`, `ready`, `unsupported` or `failed`. -->
    <property name="Status" type="s" access="read"/>
    <!-- LastError: Why the last attempt failed, worded for a person. Empty once ready. -->
    <property name="LastError" type="s" access="read"/>
    <!-- Known: Whether it is remembered. -->
    <property name="Known" type="b" access="read"/>
    <!--
      Doubtful:

      True while only weak evidence, such as the first letters of its name, says that it is a cube
      or timer. When choosing for the user, wait for a device that is not doubtful.
    -->
    <property name="Doubtful" type="b" access="read"/>
    <!-- Battery: In percent; -1 if unknown. -->
    <property name="Battery" type="i" access="read"/>
    <!--
      Capabilities:

      Any of `moves`, `state`, `battery`, `clock`, `orientation`, `reset`, `history`, `timer` and
      `angles`.
    -->
    <property name="Capabilities" type="as" access="read"/>
    <!--
      Statistics:

      Counts since the object appeared: `packets`, `bad-packets`, `repeats`, `recovered`,
      `inferred`, `resyncs`, `reconnects`, and the `states` that a ready cube has told. Changes are
      not signalled; read it when needed.
    -->
    <property name="Statistics" type="a{st}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
  </interface>

  <!--
    org.smartcubed.Cube1:

    On a device from the moment that it is first ready as a 3×3×3 cube. While it is not ready, the
    properties keep their last values and the methods fail with `NotReady`.
  -->
  <interface name="org.smartcubed.Cube1">
    <!--
      GetState:
      @format: a state format, such as `facelets`, `cubies`, `kpattern` or `twizzle`
      @state: the state in that format

      The state now.
    -->
    <method name="GetState">
      <arg name="format" type="s" direction="in"/>
      <arg name="state" type="s" direction="out"/>
    </method>
    <!--
      MarkSolved:

      Says that the cube is solved, whatever it believes. The daemon first asks the cube for its
      state, so keep the cube still until the call returns. It fails with `NoAnswer` if no state
      comes within 4 seconds. The correction is stored, and nothing in the cube is changed. For a
      cube without `state` it holds until the cube disconnects. Needs authorisation.
    -->
    <method name="MarkSolved"/>
    <!--
      SetState:
      @format: a state format, as for `GetState`, or `moves` for the turns that lead there
      @state: what the stickers really show, in that format

      As `MarkSolved`, for any state. One that no turning leads to fails with `IllegalState`, and
      the message gives the cause. Needs authorisation.
    -->
    <method name="SetState">
      <arg name="format" type="s" direction="in"/>
      <arg name="state" type="s" direction="in"/>
    </method>
    <!--
      ResetHardware:

      Sends the cube its own command to believe that it is solved, and returns once it has
      confirmed that. Any correction is dropped. Needs authorisation.
    -->
    <method name="ResetHardware"/>
    <!--
      Calibrate:

      Says that white is up and green is in front now. It holds until the cube disconnects.
      Needs authorisation.
    -->
    <method name="Calibrate"/>
    <!--
      Move:
      @move: such as `R` or `U'`
      @count: moves since the cube connected
      @time: when it happened, in microseconds of `CLOCK_MONOTONIC`
      @cube_time: the same on the cube's clock
      @rate: that clock's error in parts per million
      @flags: as in a frame
      @facelets: the state after it

      A face was turned. The values are those of a MOVE frame.
    -->
    <signal name="Move">
      <arg name="move" type="s"/>
      <arg name="count" type="u"/>
      <arg name="time" type="t"/>
      <arg name="cube_time" type="t"/>
      <arg name="rate" type="i"/>
      <arg name="flags" type="u"/>
      <arg name="facelets" type="s"/>
    </signal>
    <!--
      Resync:
      @reason: `lost` if moves were lost, `reset` after `MarkSolved`, `SetState` or `ResetHardware`
      @facelets: the new state

      The state was replaced.
    -->
    <signal name="Resync">
      <arg name="reason" type="s"/>
      <arg name="facelets" type="s"/>
    </signal>
    <!--
      Orientation:
      @time: in microseconds of `CLOCK_MONOTONIC`
      @wxyz: a unit quaternion, on the axes of a frame's

      Sent only to callers whose claimed mode streams, as that mode paces it.
    -->
    <signal name="Orientation">
      <arg name="time" type="t"/>
      <arg name="wxyz" type="(dddd)"/>
    </signal>
    <!--
      Angles:
      @time: as in `Orientation`
      @count: the `MoveCount` of the state that they are measured from
      @faces: the axis that is in mid-turn: `UD`, `LR`, `FB`, or empty for none
      @degrees: how far each of those two faces is turned clockwise

      Faces in mid-turn, from a cube with the capability `angles`. Sent as `Orientation` is.
    -->
    <signal name="Angles">
      <arg name="time" type="t"/>
      <arg name="count" type="u"/>
      <arg name="faces" type="s"/>
      <arg name="degrees" type="(ii)"/>
    </signal>
    <!-- Facelets: The state as 54 letters, faces in the order URFDLB. -->
    <property name="Facelets" type="s" access="read"/>
    <!-- Twizzle: The state in the 11 bytes of the `full` layout. -->
    <property name="Twizzle" type="ay" access="read">
      <annotation name="org.gtk.GDBus.C.ForceGVariant" value="true"/>
    </property>
    <!-- Solved: Whether the state is the solved one. -->
    <property name="Solved" type="b" access="read"/>
    <!-- MoveCount: Moves since the cube connected. -->
    <property name="MoveCount" type="u" access="read"/>
    <!-- ClockRate: As `rate` in the last `Move`. -->
    <property name="ClockRate" type="i" access="read"/>
  </interface>

  <!--
    org.smartcubed.PocketCube1:

    On a 2×2×2 in place of `Cube1`, so that a program for 3×3×3 cubes never takes it for one. It has
    the same members. Facelets have 24 letters, and `Twizzle` has the edges and centres solved.
  -->
  <interface name="org.smartcubed.PocketCube1">
    <method name="GetState">
      <arg name="format" type="s" direction="in"/>
      <arg name="state" type="s" direction="out"/>
    </method>
    <method name="MarkSolved"/>
    <method name="SetState">
      <arg name="format" type="s" direction="in"/>
      <arg name="state" type="s" direction="in"/>
    </method>
    <method name="ResetHardware"/>
    <method name="Calibrate"/>
    <signal name="Move">
      <arg name="move" type="s"/>
      <arg name="count" type="u"/>
      <arg name="time" type="t"/>
      <arg name="cube_time" type="t"/>
      <arg name="rate" type="i"/>
      <arg name="flags" type="u"/>
      <arg name="facelets" type="s"/>
    </signal>
    <signal name="Resync">
      <arg name="reason" type="s"/>
      <arg name="facelets" type="s"/>
    </signal>
    <signal name="Orientation">
      <arg name="time" type="t"/>
      <arg name="wxyz" type="(dddd)"/>
    </signal>
    <signal name="Angles">
      <arg name="time" type="t"/>
      <arg name="count" type="u"/>
      <arg name="faces" type="s"/>
      <arg name="degrees" type="(ii)"/>
    </signal>
    <property name="Facelets" type="s" access="read"/>
    <property name="Twizzle" type="ay" access="read">
      <annotation name="org.gtk.GDBus.C.ForceGVariant" value="true"/>
    </property>
    <property name="Solved" type="b" access="read"/>
    <property name="MoveCount" type="u" access="read"/>
    <property name="ClockRate" type="i" access="read"/>
  </interface>

  <!--
    org.smartcubed.Timer1:

    On a device from the moment that it is first ready as a timer.
  -->
  <interface name="org.smartcubed.Timer1">
    <!--
      PhaseChanged:
      @phase: the new `Phase`
      @time: in microseconds of `CLOCK_MONOTONIC`
      @result_ms: the result if the phase is `stopped`, else 0

      The timer changed phase.
    -->
    <signal name="PhaseChanged">
      <arg name="phase" type="s"/>
      <arg name="time" type="t"/>
      <arg name="result_ms" type="u"/>
    </signal>
    <!-- Phase: `idle`, `inspection`, `hands-on`, `ready`, `running` or `stopped`. -->
    <property name="Phase" type="s" access="read"/>
    <!-- LastResult: In milliseconds; 0 before the first. -->
    <property name="LastResult" type="u" access="read"/>
  </interface>
</node>
