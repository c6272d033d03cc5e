/*
 * An FMU for the tests, in FMI 2.0 or 3.0 as FMI_VERSION says. It is a store with a converter that lags, a heated room,
 * a PV array and a wind turbine. It is as strict as the standard allows, so that a careless importer fails.
 */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The value references, in the order of the variables in TestFmu.cs. */
enum {
    P_SET, T_AIR, G, WIND, P_ACTUAL,
    P, SOC, P_HEAT, P_PV, P_WIND, P_REBOUND,
    E_MAX, SOC_START, ETA_IN, ETA_OUT, LAG, P_LIMIT, CONSTANT_STEP, FAULT_TIME,
    REAL_COUNT
};
enum { NO_FAULT, CRASH, HANG, REFUSE, NOT_A_NUMBER };
enum { OK = 0, FAILED = 3 };

#if FMI_VERSION == 2
#define NAME(function) fmi2##function
typedef int Flag;
typedef void (*Logger)(void *, const char *, int, const char *, const char *, ...);
#else
#define NAME(function) fmi3##function
typedef bool Flag;
typedef void (*Logger)(void *, int, const char *, const char *);
#endif

typedef struct {
    double real[REAL_COUNT], time, stop_time, stored_j, area_m2;
    int fault;
    bool is_running, has_new_input, is_armed;
    char message[64];
    Logger log;
} Model;

static int fail(Model *m, const char *message) {
#if FMI_VERSION == 2
    m->log(NULL, "model", FAILED, "error", message);
#else
    m->log(NULL, FAILED, "error", message);
#endif
    return FAILED;
}

static void *create(Model *m, const char *token, const char *resources, const char *separator, Logger log) {
    char path[4096];
    snprintf(path, sizeof path, "%s%sarea.txt", resources, separator);
    FILE *file = fopen(path, "r");
    if (strcmp(token, "{test}") != 0 || !file || fscanf(file, "%lf", &m->area_m2) != 1)
        return NULL;
    fclose(file);

    m->log = log;
    m->real[E_MAX] = 3.6e8;
    m->real[SOC_START] = 0.5;
    m->real[ETA_IN] = m->real[ETA_OUT] = 1;
    m->real[P_LIMIT] = 1e9;
    printf("Many FMUs print a banner.\n");
    fflush(stdout);
    return m;
}

static void update_outputs(Model *m) {
    double *r = m->real;
    r[SOC] = 100 * m->stored_j / r[E_MAX];
    r[P_HEAT] = 500 * fmax(0, 293.15 - r[T_AIR]);
    r[P_PV] = 0.2 * m->area_m2 * r[G];
    r[P_WIND] = 10 * pow(r[WIND], 3);
    r[P_REBOUND] = 8000 - r[P_ACTUAL] / 2;
}

/* Discharging is positive, and the power approaches its set-point with the time constant LAG. */
static int step(Model *m, double from, double length) {
    double *r = m->real;
    if (from != m->time || length <= 0 || from + length > m->stop_time + 1e-9)
        return fail(m, "The step does not fit.");
    if (r[CONSTANT_STEP] > 0 && length != r[CONSTANT_STEP])
        return fail(m, "The step is not constant.");

    double target = fmax(-r[P_LIMIT], fmin(r[P_LIMIT], r[P_SET]));
    double decay = r[LAG] > 0 ? exp(-length / r[LAG]) : 0;
    double given_j = target * length + (r[P] - target) * r[LAG] * (1 - decay);
    r[P] = target + (r[P] - target) * decay;
    m->stored_j -= given_j > 0 ? given_j / r[ETA_OUT] : given_j * r[ETA_IN];
    m->time = from + length;
    m->has_new_input = false;
    update_outputs(m);

    switch (m->is_armed && m->time >= r[FAULT_TIME] ? m->fault : NO_FAULT) {
    case CRASH: return *(volatile int *)NULL;
    case HANG: for (;;) pause();
    case REFUSE: return fail(m, m->message);
    case NOT_A_NUMBER: r[SOC] = NAN;
    }
    return OK;
}

int NAME(ExitInitializationMode)(Model *m) {
    m->stored_j = m->real[SOC_START] * m->real[E_MAX];
    m->is_running = true;
    update_outputs(m);
    return OK;
}

/* FMI 3 passes the number of values as a further argument, which these functions do not need. */
static int set_real(Model *m, const unsigned *references, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        if (m->is_running && references[i] > P_ACTUAL)
            return fail(m, "That is not an input.");
        m->real[references[i]] = values[i];
    }
    m->has_new_input = m->is_running;
    return OK;
}

static int get_real(Model *m, const unsigned *references, size_t count, double *values) {
    if (m->has_new_input)
        return fail(m, "An output was read after an input was set, with no step between.");
    for (size_t i = 0; i < count; i++)
        values[i] = m->real[references[i]];
    return OK;
}

int NAME(SetBoolean)(Model *m, const unsigned *references, size_t count, const Flag *values) {
    m->is_armed = values[0];
    return OK;
}

int NAME(SetString)(Model *m, const unsigned *references, size_t count, const char **values) {
    snprintf(m->message, sizeof m->message, "%s", values[0]);
    return OK;
}

int NAME(Terminate)(Model *m) { return OK; }

void NAME(FreeInstance)(Model *m) { free(m); }

#if FMI_VERSION == 2

typedef struct {
    Logger log;
    void *(*allocate)(size_t, size_t);
} Callbacks;

void *fmi2Instantiate(const char *name, int type, const char *guid, const char *uri, const Callbacks *callbacks) {
    if (type != 1 || strncmp(uri, "file:///", 8) != 0)
        return NULL;
    return create(callbacks->allocate(1, sizeof(Model)), guid, uri + 7, "/", callbacks->log);
}

int fmi2SetupExperiment(Model *m, Flag has_tolerance, double tolerance, double start, Flag has_stop, double stop) {
    m->time = start;
    m->stop_time = has_stop ? stop : INFINITY;
    return OK;
}

int fmi2EnterInitializationMode(Model *m) { return OK; }

int fmi2DoStep(Model *m, double from, double length) { return step(m, from, length); }

int fmi2SetReal(Model *m, const unsigned *r, size_t n, const double *values) { return set_real(m, r, n, values); }

int fmi2GetReal(Model *m, const unsigned *r, size_t n, double *values) { return get_real(m, r, n, values); }

int fmi2SetInteger(Model *m, const unsigned *references, size_t count, const int *values) {
    m->fault = values[0];
    return OK;
}

#else

void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources, Flag visible,
                                  Flag logging, Flag event_mode, Flag early_return, const unsigned *intermediates,
                                  size_t intermediate_count, void *environment, Logger log) {
    return event_mode || early_return ? NULL : create(calloc(1, sizeof(Model)), token, resources, "", log);
}

int fmi3EnterInitializationMode(Model *m, Flag has_tolerance, double tolerance, double start, Flag has_stop,
                                double stop) {
    m->time = start;
    m->stop_time = has_stop ? stop : INFINITY;
    return OK;
}

int fmi3DoStep(Model *m, double from, double length, Flag no_rollback, Flag *needs_event, Flag *terminates,
               Flag *returned_early, double *reached) {
    *needs_event = *terminates = *returned_early = false;
    *reached = from + length;
    return step(m, from, length);
}

int fmi3SetFloat64(Model *m, const unsigned *r, size_t n, const double *values) { return set_real(m, r, n, values); }

int fmi3GetFloat64(Model *m, const unsigned *r, size_t n, double *values) { return get_real(m, r, n, values); }

int fmi3SetInt32(Model *m, const unsigned *references, size_t count, const int *values) {
    m->fault = values[0];
    return OK;
}

#endif
