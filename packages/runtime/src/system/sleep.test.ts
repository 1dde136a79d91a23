import { sleepFor, sleepForSync } from './sleep.ts';

afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

test.each([
  [0.5, 500],
  ['2m', 120_000],
  ['30d', 2_592_000_000],
])('%j waits for %d ms', async (time, milliseconds) => {
  jest.useFakeTimers();
  const woke = jest.fn();
  void sleepFor(time).then(woke);
  await jest.advanceTimersByTimeAsync(milliseconds - 1);
  expect(woke).not.toHaveBeenCalled();
  await jest.advanceTimersByTimeAsync(1);
  expect(woke).toHaveBeenCalled();

  const wait = jest.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  sleepForSync(time);
  expect(wait).toHaveBeenCalledWith(expect.anything(), 0, 0, milliseconds);
});
