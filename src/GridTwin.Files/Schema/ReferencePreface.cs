namespace GridTwin.Files;

/// <summary>The part of the twin reference that comes before the generated tables.</summary>
internal static class ReferencePreface
{
    public const string Markdown = """
        # Twin reference

        This page lists the keys of a twin file, which is the YAML file that describes a site. Use it to look up what
        a key means, which values it takes, and what applies if you leave it out. For an introduction, read
        [The twin file](twin.md) first. `gridtwin schema --markdown` generates this page.

        This small twin has a 50 kW grid connection and ten chargers, to which eight cars come each day:

        ```yaml
        format: 1
        currency: EUR
        time: {start: 2026-06-16T00:00, zone: Europe/Amsterdam, duration: 24h, step: 15min}
        assets:
          grid: {type: grid, import_limit_kw: 50, buy_price: 0.25}
          lot:
            type: car_park
            chargers: 10
            charge_kw: 11
            sessions: {per_day: 8, arrival: {mean: "08:30", sd: 1h}, stay: 8h, energy_kwh: 20}
        ```

        Its outermost keys are in the section [twin](#twin). The asset `lot` has `type: car_park`, so its keys are in
        [car_park](#car_park), and in the sections of shared keys that are linked there: `charge_kw` is in
        [charging](#charging). The twin leaves out `charge_efficiency`, so its default of 1 applies.

        ## How to read the tables

        **Takes** says what to write as the value. A link leads to a section whose keys you write as a nested map.
        Words such as `cccv` are written as they stand, and `none` switches a preset off. Durations look like `15min`,
        `1h30min` or `7d`. A number's unit is in its key's name, money is in the twin's `currency`, and efficiencies,
        shares and states of charge are fractions, such as 0.8 for 80%. No number may lie beyond ±1e9.

        **Default** says what applies if you leave the key out:

        - "required" means that you must give the key.
        - A value, such as 0 or `1h`, is used as if you had written it.
        - The name of another key, such as `charge_kw`, means that key's value. Other defaults are described in words.
        - An empty cell means that there is no default. The key is optional, and what it describes is absent without
          it, unless its meaning or its section says when it is required.

        **Meaning** uses these terms:

        - The *plant* is the simulation of the real site. The *planner* is the optimiser that makes schedules, from a
          simpler model. A key marked "Plant only" affects the simulation, but the planner does not model it. To
          hide any other key from the planner, give it only under `reality`.
        - The *run* is the simulated period, and a *step* is one of its time steps.
        - *SoC* is state of charge, and the *SoC window* is the range from `soc_min` to `soc_max`.
        - *V2G* (vehicle-to-grid) is discharging a car into the site.
        - *Shortfall* is energy that a car needed and did not get.

        ## Types of asset
        """;
}
