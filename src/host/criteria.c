/* SPDX-License-Identifier: MIT */
/* What a page asks for in requestDevice(), and the standard's rules for matching it. */

#include "host/criteria.h"

#include <string.h>

#include "base/hex.h"

gboolean sc_uuid_read(const ScJsonPath *path, char uuid[SC_UUID_SIZE], GError **error)
{
    if (!sc_json_copy_string(path, uuid, SC_UUID_SIZE, error))
        return FALSE;
    return (g_uuid_string_is_valid(uuid) && !strpbrk(uuid, "ABCDEF")) ||
           sc_json_fail(path, error, "is not a UUID in lower case");
}

static gboolean take_service(const ScJsonPath *path, void *services, GError **error)
{
    char uuid[SC_UUID_SIZE];

    if (!sc_uuid_read(path, uuid, error))
        return FALSE;
    g_ptr_array_add(services, g_strdup(uuid));
    return TRUE;
}

gboolean sc_value_read(const ScJsonPath *path, guint8 value[SC_VALUE_MAX_SIZE], gsize *length,
                       GError **error)
{
    const char *text = sc_json_get_string(path, error);
    gssize count = text ? sc_hex_decode(text, value, SC_VALUE_MAX_SIZE) : -1;

    *length = MAX(count, 0);
    return text && (count >= 0 || sc_json_fail(path, error, "must be at most %d bytes in hex",
                                               SC_VALUE_MAX_SIZE));
}

static gboolean take_maker(const ScJsonPath *path, void *data, GError **error)
{
    ScFilter *filter = data;
    ScJsonPath company = sc_json_member(path, "companyIdentifier"),
               prefix = sc_json_member(path, "dataPrefix"), mask = sc_json_member(path, "mask");
    guint8 prefix_bytes[SC_VALUE_MAX_SIZE], mask_bytes[SC_VALUE_MAX_SIZE];
    gsize length = 0, mask_length;
    ScMakerFilter maker = { 0 };
    guint number;

    memset(mask_bytes, 0xff, sizeof mask_bytes);
    if (!sc_json_get_object(path, error) ||
        (prefix.node && !sc_value_read(&prefix, prefix_bytes, &length, error)) ||
        (mask.node && !sc_value_read(&mask, mask_bytes, &mask_length, error)) ||
        !sc_json_get_number(&company, 0, G_MAXUINT16, &number, error))
        return FALSE;

    filter->hopeless |= length > SC_MANUFACTURER_DATA_SIZE;
    maker.company = number;
    maker.length = MIN(length, SC_MANUFACTURER_DATA_SIZE);
    memcpy(maker.prefix, prefix_bytes, maker.length);
    memcpy(maker.mask, mask_bytes, maker.length);
    g_array_append_val(filter->makers, maker);
    return TRUE;
}

static gboolean read_name(const ScJsonPath *path, char **name, GError **error)
{
    char text[SC_CRITERIA_MAX_NAME + 1];

    if (!path->node)
        return TRUE;
    if (!sc_json_copy_string(path, text, sizeof text, error))
        return FALSE;
    *name = g_strdup(text);
    return TRUE;
}

static ScFilter *add_filter(GPtrArray *filters)
{
    ScFilter *filter = g_new0(ScFilter, 1);

    filter->services = g_ptr_array_new_with_free_func(g_free);
    filter->makers = g_array_new(FALSE, FALSE, sizeof(ScMakerFilter));
    g_ptr_array_add(filters, filter);
    return filter;
}

static void free_filter(void *data)
{
    ScFilter *filter = data;

    g_free(filter->name);
    g_free(filter->prefix);
    g_ptr_array_unref(filter->services);
    g_array_unref(filter->makers);
    g_free(filter);
}

static gboolean take_filter(const ScJsonPath *path, void *filters, GError **error)
{
    ScFilter *filter = add_filter(filters);
    ScJsonPath name = sc_json_member(path, "name"), prefix = sc_json_member(path, "namePrefix"),
               services = sc_json_member(path, "services"),
               makers = sc_json_member(path, "manufacturerData");

    filter->hopeless = sc_json_member(path, "serviceData").node != NULL;
    return sc_json_get_object(path, error) && read_name(&name, &filter->name, error) &&
           read_name(&prefix, &filter->prefix, error) &&
           sc_json_for_each(&services, SC_CRITERIA_MAX_ENTRIES, take_service, filter->services,
                            error) &&
           sc_json_for_each(&makers, SC_CRITERIA_MAX_ENTRIES, take_maker, filter, error);
}

ScCriteria *sc_criteria_parse(const ScJsonPath *options, GError **error)
{
    ScJsonPath filters = sc_json_member(options, "filters"),
               exclusions = sc_json_member(options, "exclusionFilters"),
               optional = sc_json_member(options, "optionalServices"),
               all = sc_json_member(options, "acceptAllDevices");
    g_autoptr(ScCriteria) criteria = g_new0(ScCriteria, 1);
    gboolean accept_all;

    criteria->filters = g_ptr_array_new_with_free_func(free_filter);
    criteria->exclusions = g_ptr_array_new_with_free_func(free_filter);
    criteria->services = g_ptr_array_new_with_free_func(g_free);
    if (!sc_json_for_each(&filters, SC_CRITERIA_MAX_ENTRIES, take_filter, criteria->filters,
                          error) ||
        !sc_json_for_each(&exclusions, SC_CRITERIA_MAX_ENTRIES, take_filter, criteria->exclusions,
                          error) ||
        !sc_json_for_each(&optional, SC_CRITERIA_MAX_ENTRIES, take_service, criteria->services,
                          error) ||
        !sc_json_get_flag(&all, &accept_all, error))
        return NULL;
    if (accept_all == (criteria->filters->len > 0)) {
        sc_json_fail(options, error, "needs either filters or acceptAllDevices");
        return NULL;
    }

    if (accept_all)
        add_filter(criteria->filters);
    for (guint i = 0; i < criteria->filters->len; i++) {
        const ScFilter *filter = criteria->filters->pdata[i];

        for (guint k = 0; k < filter->services->len; k++)
            g_ptr_array_add(criteria->services, g_strdup(filter->services->pdata[k]));
    }
    return g_steal_pointer(&criteria);
}

void sc_criteria_free(ScCriteria *criteria)
{
    g_ptr_array_unref(criteria->filters);
    g_ptr_array_unref(criteria->exclusions);
    g_ptr_array_unref(criteria->services);
    g_free(criteria);
}

gboolean sc_criteria_lists(const ScCriteria *criteria, const char *service)
{
    return g_ptr_array_find_with_equal_func(criteria->services, service, g_str_equal, NULL);
}

static gboolean has_maker(const ScAdvert *advert, const ScMakerFilter *maker)
{
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *data = &advert->manufacturers[i];
        gboolean same = data->company == maker->company && data->length >= maker->length;

        for (gsize k = 0; same && k < maker->length; k++)
            same = ((data->data[k] ^ maker->prefix[k]) & maker->mask[k]) == 0;
        if (same)
            return TRUE;
    }
    return FALSE;
}

static gboolean matches(const ScFilter *filter, const ScAdvert *advert)
{
    gboolean fits = !filter->hopeless &&
                    (!filter->name || g_str_equal(advert->name, filter->name)) &&
                    (!filter->prefix || g_str_has_prefix(advert->name, filter->prefix));

    for (guint i = 0; fits && i < filter->services->len; i++)
        fits = sc_advert_has_service(advert, filter->services->pdata[i]);
    for (guint i = 0; fits && i < filter->makers->len; i++)
        fits = has_maker(advert, &g_array_index(filter->makers, ScMakerFilter, i));
    return fits;
}

gboolean sc_criteria_accepts(const ScCriteria *criteria, const ScFilter *filter,
                             const ScAdvert *advert)
{
    gboolean fits = matches(filter, advert);

    for (guint i = 0; fits && i < criteria->exclusions->len; i++)
        fits = !matches(criteria->exclusions->pdata[i], advert);
    return fits;
}
