/* Pricing as a branch-and-price does it: one graph, new weights, fixed vertices, several columns.
 *
 *     cc pricing.c $(pkg-config --cflags --libs qualex) -o pricing
 */
#include <assert.h>
#include <qualex.h>
#include <stdio.h>
#include <stdlib.h>

static qualex_error error;

static void check(qualex_code code) {
    if (code != QUALEX_CODE_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

/* Prints the columns, and returns the weight of the best; 0 if there is none. */
static double price(const qualex_graph *graph, const qualex_settings *settings) {
    qualex_result *result;
    qualex_summary summary;
    double best = 0;
    check(qualex_solve(graph, settings, &result, &error));
    check(qualex_result_summary(result, &summary, &error));
    assert(!summary.truncated);
    printf("%zu columns; none can pass %g\n", summary.answer_count, summary.upper_bound);
    for (size_t place = 0; place < summary.answer_count; place++) {
        qualex_answer column;
        check(qualex_result_answer(result, place, &column, &error));
        printf("  %g:", column.weight);
        for (size_t at = 0; at < column.size; at++) printf(" %d", column.vertices[at]);
        printf("\n");
        if (place == 0) best = column.weight;
    }
    qualex_result_free(result);
    return best;
}

int main(void) {
    /* A ring of five vertices. A column is an independent set whose duals add up to more than 1. */
    const int32_t ends[] = {0, 1, 1, 2, 2, 3, 3, 4, 4, 0};
    const double duals[] = {0.75, 0.5, 0.625, 0.5, 0.25}, final_duals[] = {0.5, 0.5, 0.5, 0.5, 0.5};
    const int32_t in[] = {3}, out[] = {0};
    qualex_graph *graph;
    qualex_settings *settings;
    double best;

    check(qualex_graph_from_edges(5, 5, ends, &graph, &error));
    check(qualex_settings_new(&settings, &error));
    check(qualex_settings_problem(settings, QUALEX_PROBLEM_INDEPENDENT_SET, &error));
    check(qualex_settings_target(settings, 1 + 1e-9, &error));
    check(qualex_settings_top(settings, 3, &error));

    check(qualex_graph_set_weights(graph, duals, 5, &error));
    best = price(graph, settings);
    assert(best == 1.375);

    check(qualex_settings_include(settings, in, 1, &error));
    best = price(graph, settings);
    assert(best == 1.25);

    check(qualex_settings_exclude(settings, out, 1, &error));
    check(qualex_graph_set_weights(graph, final_duals, 5, &error));
    best = price(graph, settings);
    assert(best == 0);

    qualex_settings_free(settings);
    qualex_graph_free(graph);
    return EXIT_SUCCESS;
}
