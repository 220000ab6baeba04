/* Loads sham GMPs and their callers from the folder that the argument names. Each call must reach the
 * GMP that it reaches without the library. */

#include <assert.h>
#include <dlfcn.h>
#include <stdio.h>

static const char *folder;

static void *load(const char *name, int flags) {
    char path[4096];
    snprintf(path, sizeof path, "%s/lib%s.so", folder, name);
    void *library = dlopen(path, flags);
    assert(library);
    return library;
}

/* The second call takes the route that the first has found. */
static int reached(void *library, const char *name) {
    int (*function)(void) = (int (*)(void))dlsym(library, name);
    int first = function();
    assert(function() == first);
    return first;
}

int main(int count, char **arguments) {
    assert(count == 2);
    folder = arguments[1];
    /* Each comes to lie where the one before was. */
    for (int i = 0; i < 600; i++) {
        void *plugin = load(i % 2 ? "plugin2" : "plugin1", RTLD_LAZY);
        assert(reached(plugin, "from_plugin") == 1 + i % 2 && reached(plugin, "from_inside") == 1 + i % 2);
        assert(!dlclose(plugin));
    }
    void *one = load("plugin1", RTLD_NOW), *two = load("plugin2", RTLD_NOW);
    assert(reached(load("indirect", RTLD_NOW), "from_plugin") == 2);
    /* A GMP that becomes global serves the callers that have none, and leaves the others theirs. */
    load("sham2", RTLD_NOW | RTLD_GLOBAL);
    assert(reached(load("unlinked", RTLD_NOW), "from_plugin") == 2);
    assert(reached(one, "from_plugin") == 1 && reached(one, "from_inside") == 1);
    assert(reached(two, "from_plugin") == 2 && reached(two, "from_inside") == 2);
    assert(!dlerror());
}
