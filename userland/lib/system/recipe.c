#include <string.h>
#include <system/spawn.h>

void recipe_init(struct recipe *recipe, const char *name, const char *path) {
    memset(recipe, 0, offsetof(struct recipe, grants));
    memcpy(recipe->name, name, strnlen(name, NAME_BYTES - 1));
    memcpy(recipe->path, path, strnlen(path, PATH_BYTES - 1));
    recipe->budget = DEFAULT_TICKS;
    recipe->period = DEFAULT_TICKS;
    recipe->cpu = AFFINITY_ANY;
}

int recipe_add_argument(struct recipe *recipe, const char *text, size_t length) {
    if (length >= ARGS_BYTES - recipe->args_size)
        return TRONA_TOO_LARGE;
    memmove(&recipe->args[recipe->args_size], text, length);
    recipe->args_size += length;
    recipe->args[recipe->args_size++] = '\0';
    recipe->argc++;
    return TRONA_OK;
}

int recipe_add_grant(struct recipe *recipe, struct grant grant) {
    if (recipe->grant_count == MAX_GRANTS)
        return TRONA_TOO_LARGE;
    recipe->grants[recipe->grant_count++] = grant;
    return TRONA_OK;
}

/* Only the part of each array that is in use is ever copied. */
static size_t bytes_to_last_grant(const struct recipe *recipe) {
    return offsetof(struct recipe, grants) + recipe->grant_count * sizeof(struct grant);
}

int recipe_write(const struct recipe *recipe, trona_cap memory) {
    _Static_assert(sizeof *recipe <= PAGE_BYTES, "a recipe has to fit in a page");
    int error = trona_mo_write(memory, 0, recipe, bytes_to_last_grant(recipe));
    return error ? error
                 : trona_mo_write(memory, offsetof(struct recipe, args), recipe->args,
                                  recipe->args_size);
}

int recipe_read(struct recipe *recipe, trona_cap memory) {
    int error;
    if ((error = trona_mo_read(memory, 0, recipe, offsetof(struct recipe, grants))) ||
        (error = trona_mo_read(memory, offsetof(struct recipe, grants), recipe->grants,
                               recipe->grant_count * sizeof(struct grant))))
        return error;
    return trona_mo_read(memory, offsetof(struct recipe, args), recipe->args, recipe->args_size);
}

void recipe_copy(struct recipe *to, const struct recipe *from) {
    memcpy(to, from, bytes_to_last_grant(from));
    memcpy(to->args, from->args, from->args_size);
}
