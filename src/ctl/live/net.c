/* SPDX-License-Identifier: MIT */
/* A cube unfolded, for a terminal. */

#include "ctl/live/net.h"

#include "ctl/terminal.h"
#include "cube/facelets.h"

static const struct {
    char initial;
    guint color; /* of the 256 */
} stickers[SC_N_FACES] = {
    [SC_FACE_U] = { 'W', 255 }, [SC_FACE_L] = { 'O', 208 }, [SC_FACE_F] = { 'G', 34 },
    [SC_FACE_R] = { 'R', 160 }, [SC_FACE_B] = { 'B', 27 },  [SC_FACE_D] = { 'Y', 226 },
};

static void append_sticker(GString *text, ScFace face, gboolean roomy)
{
    char style[sizeof "38;5;255;48;5;255"];

    if (!sc_terminal_has_color()) {
        g_string_append_printf(text, roomy ? "%c  " : "%c ", stickers[face].initial);
    } else if (roomy && g_get_charset(NULL)) {
        /* A block that leaves a gap above it. */
        g_snprintf(style, sizeof style, "38;5;%u", stickers[face].color);
        sc_append_styled(text, style, "\u2587\u2587 ");
    } else {
        g_snprintf(style, sizeof style, "38;5;16;48;5;%u", stickers[face].color);
        sc_append_styled(text, style, roomy ? " %c " : "%c ", stickers[face].initial);
    }
}

static gsize width_of(const char *facelets)
{
    return strlen(facelets) == SC_N_POCKET_FACELETS ? 2 : 3;
}

static void append_row(GString *text, const char *facelets, const char *faces, gsize row,
                       gboolean roomy)
{
    static const char order[] = SC_FACELET_FACES;
    gsize width = width_of(facelets);

    for (const char *face = faces; *face; face++) {
        const char *place = strchr(order, *face);

        g_string_append_c(text, ' ');
        if (!place) {
            g_string_append_printf(text, "%*s", (int) width * (roomy ? 3 : 2), "");
            continue;
        }
        for (gsize column = 0; column < width; column++) {
            gsize index = width * (width * (place - order) + row) + column;

            append_sticker(text, sc_face_from_letter(facelets[index]), roomy);
        }
    }
    while (text->str[text->len - 1] == ' ')
        g_string_truncate(text, text->len - 1);
    g_string_append_c(text, '\n');
}

void sc_net_append(GString *text, const SmartcubeState *state, gboolean roomy)
{
    static const char *const bands[] = { " U", "LFRB", " D" };
    g_autofree char *facelets = smartcube_state_to_string(state, "facelets", NULL);

    for (guint band = 0; band < G_N_ELEMENTS(bands); band++) {
        if (roomy && band > 0)
            g_string_append_c(text, '\n');
        for (gsize row = 0; row < width_of(facelets); row++)
            append_row(text, facelets, bands[band], row, roomy);
    }
}
