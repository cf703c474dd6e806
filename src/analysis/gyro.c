/* SPDX-License-Identifier: MIT */
/* Which of the 24 holds a gyroscope saw, and when. */

#include "analysis/gyro.h"

#include <math.h>

/* The core is through with a move between these times, a sample's lateness included. */
#define EARLIEST_END_US (-100 * G_TIME_SPAN_MILLISECOND)
#define LATEST_END_US (180 * G_TIME_SPAN_MILLISECOND)

/* Well past halfway, since a quick M' U M is over between two samples. */
#define NEAR_RADIANS (55 * G_PI / 180)

/* The hands' tilt and the sensor's heading drift: they are followed this slowly. */
#define DRIFT_US (4 * G_TIME_SPAN_SECOND)
#define MAX_SAMPLE_WEIGHT_US (200 * G_TIME_SPAN_MILLISECOND)

struct ScGyro {
    const ScSolve *solve;
    ScRotationSet near[]; /* for each sample */
};

static ScQuat unit(ScQuat q)
{
    double length = hypot(hypot(q.w, q.x), hypot(q.y, q.z));

    return (ScQuat){ q.w / length, q.x / length, q.y / length, q.z / length };
}

static ScQuat quat_of(const ScSample *sample)
{
    const gint16 *q = sample->orientation;

    return unit((ScQuat){ q[0], q[1], q[2], q[3] });
}

/* q and -q are the same orientation, and must not cancel. */
void sc_gyro_add_to_mean(ScQuat *sum, const gint16 q[4])
{
    int sign = sum->w * q[0] + sum->x * q[1] + sum->y * q[2] + sum->z * q[3] < 0 ? -1 : 1;

    *sum = (ScQuat){ sum->w + sign * q[0], sum->x + sign * q[1], sum->y + sign * q[2],
                     sum->z + sign * q[3] };
}

gboolean sc_gyro_has_heading(const ScGyro *gyro)
{
    ScQuat mean = gyro->solve->scrambled_in;

    return mean.w != 0 || mean.x != 0 || mean.y != 0 || mean.z != 0;
}

/* The rotation that would bring @seen to the nearest hold. Sets @near to that and any near it. */
static ScQuat snap(ScQuat seen, ScRotationSet *near)
{
    const ScRotations *rotations = sc_rotations();
    double least = INFINITY;
    ScRotation nearest = 0;

    *near = 0;
    for (guint hold = 0; hold < SC_N_ROTATIONS; hold++) {
        double angle = sc_quat_angle(seen, rotations->quat[hold]);

        if (angle < NEAR_RADIANS)
            *near |= 1U << hold;
        if (angle < least) {
            least = angle;
            nearest = hold;
        }
    }
    *near |= 1U << nearest;
    return sc_quat_multiply(rotations->quat[nearest], sc_quat_inverse(seen));
}

/* Roughly the part @share of a small rotation. */
static ScQuat part_of(ScQuat q, double share)
{
    ScQuat part;

    share = copysign(share, q.w);
    part = (ScQuat){ 1, q.x * share, q.y * share, q.z * share };
    sc_quat_normalize(&part);
    return part;
}

/* Takes the sample, and returns @level after a step towards what would make it a hold. */
static ScQuat follow(ScGyro *gyro, guint index, ScQuat level)
{
    const ScSample *sample = &gyro->solve->samples[index];
    ScQuat rest = snap(sc_quat_multiply(level, quat_of(sample)), &gyro->near[index]);
    gint64 weight_us =
        index ? CLAMP(sample->time_us - sample[-1].time_us, 0, MAX_SAMPLE_WEIGHT_US) : 0;

    return sc_quat_multiply(part_of(rest, (double) weight_us / DRIFT_US), level);
}

/* The last sample up to @time_us, or else the first. */
static guint sample_at(const ScSolve *solve, gint64 time_us)
{
    guint low = 0, high = solve->n_samples;

    while (high - low > 1) {
        guint middle = (low + high) / 2;

        *(solve->samples[middle].time_us <= time_us ? &low : &high) = middle;
    }
    return low;
}

ScGyro *sc_gyro_new(const ScSolve *solve)
{
    ScRotationSet unused;
    ScGyro *gyro;
    ScQuat level;

    if (solve->n_samples < 2 || solve->n_turns == 0)
        return NULL;
    gyro = g_malloc(sizeof *gyro + solve->n_samples * sizeof gyro->near[0]);
    gyro->solve = solve;

    /* The cube may have been askew at the start, so go through the solve and back to settle. */
    level = snap(quat_of(&solve->samples[sample_at(solve, solve->times_us[0] - SC_GYRO_LEAD_US)]),
                 &unused);
    if (sc_gyro_has_heading(gyro))
        level = sc_quat_inverse(unit(solve->scrambled_in));
    for (guint i = 0; i < solve->n_samples; i++)
        level = follow(gyro, i, level);
    for (guint i = solve->n_samples; i-- > 0;)
        level = follow(gyro, i, level);
    return gyro;
}

static ScRotationSet seen_between(const ScGyro *gyro, gint64 from_us, gint64 to_us)
{
    guint last = sample_at(gyro->solve, to_us);
    ScRotationSet seen = 0;

    for (guint i = sample_at(gyro->solve, from_us); i <= last; i++)
        seen |= gyro->near[i];
    return seen;
}

ScRotationSet sc_gyro_before(const ScGyro *gyro, gint64 time_us)
{
    return seen_between(gyro, time_us - SC_GYRO_LEAD_US, time_us);
}

ScRotationSet sc_gyro_after(const ScGyro *gyro, gint64 time_us)
{
    return seen_between(gyro, time_us + EARLIEST_END_US, time_us + LATEST_END_US);
}
