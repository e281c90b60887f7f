using static QueueLab.Measure;
using static QueueLab.Tests.Plays;
using static QueueLab.Tests.Stories;

namespace QueueLab.Tests;

/// <summary>Journeys, holds, stocks, conditions and outputs, on logs worked by hand.</summary>
public class StoryRuleTests
{
    [Fact]
    public void A_delay_is_not_waiting_and_a_line_is()
    {
        var model = At([0, 1], Plain, async (me, a) =>
        {
            await me.Use(a, 3);
            await me.Delay(4);
        });
        Tells("a 0-3, a 3-6", model);
        Gives((7 + 9) / 2.0, TimeInSystem, model);
        Gives(1, Wait, model);
        Gives(0.5, Late(1), model);
        Gives(16 / 10.0, InSystem, model);
        Gives(2 / 10.0, QueueLength, model);
    }

    [Fact]
    public void A_journey_ends_at_Leave_and_the_run_with_the_function()
    {
        var model = At([0, 1], Plain, async (me, a) =>
        {
            using var held = await me.Take(a);
            await me.Delay(2);
            me.Leave();
            me.GiveUp();
            await me.Delay(3);
        });
        Tells("a 0-5, a 5-10", model);
        Gives((2 + 6) / 2.0, TimeInSystem, model);
        Gives(0, Abandoned, model);
        Gives(8 / 10.0, InSystem, model);
    }

    [Fact]
    public void One_who_gives_up_is_abandoned_and_in_no_mean_time()
    {
        var model = At([0, 1, 2, 3], _ => async me =>
        {
            await me.Delay(me.Index + 1);
            if (me.Index == 3)
            {
                me.GiveUp();
            }
        });
        Gives(0.25, Abandoned, model);
        Gives(2, TimeInSystem, model);
    }

    [Fact]
    public void The_last_try_of_the_own_function_says_how_a_journey_ends()
    {
        var full = Plain.WaitingRoom(0);
        var impatient = Plain.Patience(Fixed(1));
        var overflow =
            At([0, 1, 2], full, impatient, async (me, a, b) => _ = await me.TryUse(a, 5) || await me.TryUse(b, 5));
        Tells("a 0-5, a blocked 1 > b 1-6, a blocked 2 > b abandoned 3", overflow);
        Gives(0, Blocked, overflow);
        Gives(1 / 3.0, Abandoned, overflow);

        Gives(0.5, Blocked, At([0, 1], full, Plain, async (me, a, b) =>
        {
            using var held = await me.TryTake(a);
            await me.Use(b, 2);
        }));
        Gives(0, Blocked, At([0, 1], full, async (me, a) => await me.All(async part => await part.TryUse(a, 2))));
    }

    [Fact]
    public void A_class_starts_as_the_sources_name_and_counts_as_it_is_at_the_time()
    {
        var model = At([0, 0], _ => async me =>
        {
            Assert.Equal("c", me.Class);
            await me.Delay(1);
            me.Class = me.Index == 0 ? "new" : me.Class;
            await me.Delay(me.Index == 0 ? 2 : 3);
        });
        Gives(3, TimeInSystem.OfClass("new"), model);
        Gives(4, TimeInSystem.OfClass("c"), model);
        Gives(3.5, TimeInSystem.ArrivedAs("c"), model);
        Gives(2 / 4.0, InSystem.OfClass("new"), model);
    }

    [Fact]
    public void A_hold_is_service_for_the_station_and_not_for_the_customer()
    {
        // The second has the bed from 4, and waits in it for the doctor until 5.
        var model = At([0, 1], Plain, Plain.Servers(Schedule.Steps((0, 1), (3, 0), (5, 1))), async (me, a, b) =>
        {
            await me.Take(a);
            await me.Use(b, 4);
        });
        Tells("a 0-4 > b 0-4, a 4-9 > b 5-9", model);
        Gives(1, Utilization.AtStation("a"), model);
        Gives(3 / 2.0, Wait.AtStation("a"), model);
        Gives(4 / 2.0, Wait, model);
    }

    [Fact]
    public void Holds_are_freed_in_any_order_and_once() =>
        Tells("a 0-1 > b 0-3, a 1-4 > b 3-6", At([0, 0.5], Plain, Plain, async (me, a, b) =>
        {
            using var first = await me.Take(a);
            using var second = await me.Take(b);
            await me.Delay(1);
            first.Dispose();
            await me.Delay(2);
        }));

    [Fact]
    public void A_joint_request_holds_nothing_while_it_waits_and_holds_back_those_behind()
    {
        var model = At([0, 1, 2], Plain, Plain, async (me, a, b) =>
            await (me.Index == 0 ? me.Use(a, 4) : me.Index == 1 ? me.Use([a, b], 2) : me.Use(b, 1)));
        Tells("a 0-4, a 4-6 > b 4-6, b 6-7", model);
        Gives(3 / 7.0, Utilization.AtStation("b"), model);
        Gives((3 + 4) / 2.0, Wait.AtStation("b"), model);
        Gives((0 + 3 + 4) / 3.0, Wait, model);
    }

    [Fact]
    public void Joint_requests_that_two_rules_put_in_opposite_orders_both_start() =>
        Tells(
            "a 0-3 > b 0-3, a 3-6 > b 3-6, a 6-9 > b 6-9",
            At([0, 1, 2], Plain, Plain.Discipline(Discipline.LastCome), async (me, a, b) =>
            {
                using var both = await me.Take([a, b]);
                await me.Delay(3);
            }));

    [Fact]
    public void Lowering_the_servers_lets_work_finish_and_raising_them_starts_it()
    {
        var model = At([0, 1, 2], sim =>
        {
            var a = sim.Station("a", Plain);
            sim.Start(async boss =>
            {
                await boss.Delay(1);
                a.Servers = 0;
                await boss.Delay(4);
                a.Servers = 3;
                await boss.Delay(100);
            });
            return me => me.Use(a, 3);
        });
        Tells("a 0-3, a 5-8, a 5-8", model);
        Gives((1 + 3 * 3) / 8.0, OnDuty.AtStation("a"), model);
    }

    [Fact]
    public void A_stock_serves_in_order_both_those_who_get_and_those_who_put() =>
        Says("0 got at 3, 1 got at 3, put at 3, put at 3, 2 got at 9, put at 9", [0, 1, 9], (sim, say) =>
        {
            var tank = sim.Stock("tank", level: 2, capacity: 5);
            sim.Start(async tanker =>
            {
                await tanker.Delay(3);
                await tanker.Put(tank, 3);
                await tanker.Delay(0);
                say("put");
                await tanker.Put(tank, 5);
                say("put");
                await tanker.Put(tank, 1);
                say("put");
            });
            return async me =>
            {
                await me.Get(tank, me.Index == 0 ? 4 : 1);
                say($"{me.Index} got");
            };
        });

    [Fact]
    public void Records_are_averaged_over_values_and_tracks_and_stocks_over_time()
    {
        var model = At([2, 6], sim =>
        {
            var tank = sim.Stock("tank", level: 10);
            return async me =>
            {
                sim.Record("seen", tank.Level);
                await me.Get(tank, 4);
                sim.Track("last", me.Now);
            };
        }).Until(10);
        Gives(8, Output.Named("seen"), model);
        Gives(6, Output.Named("seen").During(5, 10), model);
        Gives((2 * 10 + 4 * 6 + 4 * 2) / 10.0, Output.Named("tank"), model);
        Gives((4 * 2 + 4 * 6) / 10.0, Output.Named("last"), model);
        Gives(0, Output.Named("last").AtTime(1), model);
        Gives(4, Output.Named("tank").During(4, 8), model);
    }

    [Fact]
    public void Waiters_go_on_in_order_even_when_one_between_them_opens_the_way() =>
        Says("0 at 3, 2 at 4", [0, 1, 2, 3], (_, say) =>
        {
            bool hasRung = false;
            bool isFree = false;
            return async me =>
            {
                hasRung |= me.Index == 3;
                if (me.Index == 1)
                {
                    await me.WaitUntil(() => hasRung);
                    isFree = true;
                }
                else if (me.Index != 3)
                {
                    await me.WaitUntil(() => isFree);
                    isFree = false;
                    say(me.Index);
                    await me.Delay(1);
                    isFree = true;
                }
            };
        });

    [Fact]
    public void A_condition_is_looked_at_at_once_and_after_events_but_not_as_time_passes() =>
        Says("1 at 5, 0 at 5", [0, 5], (sim, say) => async me =>
        {
            await me.WaitUntil(() => sim.Now >= 2);
            say(me.Index);
        });

    [Fact]
    public void A_process_neither_prolongs_a_run_nor_counts_as_deadlocked()
    {
        // Two processes jam each other, and a third keeps the events coming past many checks for deadlock.
        var model = At([0], sim =>
        {
            var pair = sim.Stations("pair", 2, Plain);
            foreach (int first in (int[])[0, 1])
            {
                sim.Start(async one =>
                {
                    await one.Take(pair[first]);
                    await one.Delay(1);
                    await one.Take(pair[1 - first]);
                });
            }

            sim.Start(async clock =>
            {
                while (true)
                {
                    await clock.Delay(1);
                }
            });
            return me => me.Delay(20_000);
        });
        Gives(1, InSystem, model);
    }

    /// <summary>
    /// 0.1 + 0.2 is just above 0.3, and the end of a delay comes before an arrival at the same instant.
    /// </summary>
    [Fact]
    public void Rounding_never_makes_the_time_go_back() =>
        Says("0 at 0.30000000000000004, 1 at 0.30000000000000004", [0.1, 0.3], (_, say) => async me =>
        {
            if (me.Index == 0)
            {
                await me.Delay(0.2);
            }

            say(me.Index);
        });

    [Fact]
    public void Helpers_give_values_and_their_exceptions_can_be_caught() => Says("6 at 3, thrown at 4", [0], (_, say) =>
    {
        static async Story<int> Sum(Actor me, int upTo)
        {
            await me.Delay(upTo < 0 ? 1 : Math.Sign(upTo));
            return upTo < 0 ? throw new FormatException("thrown") : upTo == 0 ? 0 : upTo + await Sum(me, upTo - 1);
        }

        return async me =>
        {
            say(await Sum(me, 3));
            try
            {
                await Sum(me, -1);
            }
            catch (FormatException thrown)
            {
                say(thrown.Message);
            }
        };
    });

    [Fact]
    public void A_draw_at_one_call_site_shifts_none_at_another()
    {
        var law = Dist.Exponential(mean: 1);
        double[] Departures(bool drawsMore) => [.. At([0, 1, 2], Plain, async (me, a) =>
        {
            _ = drawsMore ? me.Draw(law) : 0;
            await me.Use(a, law);
        }).Trace().Visits.Select(visit => visit.Departure)];

        Assert.Equal(Departures(drawsMore: false), Departures(drawsMore: true));
    }

    [Fact]
    public void Like_stations_are_numbered_and_their_name_covers_them_all()
    {
        var model = At([0, 0, 0], sim =>
        {
            var shards = sim.Stations("shard", 2, Taking(2));
            return me => me.Use(shards[me.Index % 2]);
        });
        Tells("shard 1 0-2, shard 2 0-2, shard 1 2-4", model);
        Gives(0.75, Utilization.AtStation("shard"), model);
        Gives(1, Wait.AtStation("shard 1"), model);
    }

    [Fact]
    public void The_index_is_the_row_of_a_log_before_sorting() =>
        Says("1 at 1, 2 at 1, 0 at 5", [5, 1, 1], (_, say) => async me => say(me.Index));

    [Fact]
    public void The_classes_of_one_source_share_its_count()
    {
        var arrivals = Plain.Class("x", c => c.Arrivals(Fixed(2))).Class("y", c => c.Arrivals(Fixed(3)));
        Tells("a 2-3, a 3-5, a 4-7", From(arrivals, (me, a) => me.Use(a, me.Index + 1)).Until(5));
        Gives(2, TimeInSystem.OfClass("y"), From(arrivals, (me, a) => me.Use(a, me.Index + 1)).Until(5));
    }

    [Fact]
    public void Batches_and_those_there_at_the_start_take_their_first_steps_in_order() =>
        Tells(
            "a 0-1, a 3-5, a 3-6",
            From(Plain.Arrivals(Fixed(3)).Batches(Fixed(2)).StartWith(1), (me, a) => me.Use(a, me.Index + 1)).Until(4));

    [Fact]
    public void Arrivals_follow_a_schedule()
    {
        var arrivals = Plain.Arrivals(Fixed(1)).ArrivalRate(Schedule.Steps((0, 0.4), (3, 0), (7, 0.4)));
        Tells("a 2.5-3.5, a 9-10", From(arrivals, (me, a) => me.Use(a, 1)).Until(10));
    }

    [Fact]
    public void A_member_of_a_population_is_away_from_the_time_that_they_leave() =>
        Tells("a 2-7, a 5-10", From(Plain.Population(1, Fixed(2)), async (me, a) =>
        {
            using var held = await me.Take(a);
            await me.Delay(1);
            me.Leave();
            await me.Delay(4);
        }).Until(7));

    [Fact]
    public void The_first_customers_are_followed_while_later_ones_keep_coming() =>
        Gives(
            5,
            TimeInSystem,
            From(Plain.Arrivals(Fixed(1)), (me, a) =>
                me.Index == 0 ? me.WaitUntil(() => a.Present == 5) : me.Use(a, 9)).FirstCustomers(1));

    private static ProcessModel From(QueueModel arrivals, Func<Actor, Resource, Story> story) => Model.Process(sim =>
    {
        var a = sim.Station("a", Plain.InfiniteServers());
        sim.Source("c", arrivals, me => story(me, a));
    });
}
