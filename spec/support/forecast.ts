import { IsEnum, IsInt, Max, Min, MinLength } from 'class-validator';
import { Description, Enum, Items, Optional, Subtypes, Values } from 'reflect-schema';

export enum Sky {
  Sunny = 'sunny',
  Cloudy = 'cloudy',
}

@Description('The weather in one place')
export class Forecast {
  @MinLength(2) location: string;
  @IsInt() @Min(-90) @Max(60) temperature: number;
  @IsEnum(Sky) sky: Sky;
}

export const FORECAST = { location: 'Oslo', temperature: 4, sky: 'cloudy' };
export const GOOD = JSON.stringify(FORECAST);
export const TOO_HOT = JSON.stringify({ ...FORECAST, temperature: 400 });

@Subtypes(() => ({ storm: Storm, flood: Flood }))
export abstract class Alert {
  @Enum(['Low', 'Severe']) severity: string;
}

export class Storm extends Alert {
  @Min(0) wind: number;
}

export class Flood extends Alert {
  @Min(0) rain: number;
}

export class Source {
  @MinLength(3) url: string;
}

/** Has each thing that a provider's schema must rewrite. */
export class Report {
  @Description('When it was issued') issued: Date;
  @Optional() note?: string;
  @Values(() => Source) sources: Map<string, Source>;
  @Items(() => Alert) alerts: Alert[];
}

export const REPORT = {
  issued: '2026-03-01T12:00:00.000Z',
  sources: { met: { url: 'met.example' } },
  alerts: [{ type: 'storm', severity: 'Severe', wind: 90 }],
};

export class Region {
  @MinLength(1) name: string;
  @Items(() => Region) parts: Region[];
}

/** The report as a model would write it for its provider's strict schema. */
export function reportFor(provider) {
  const sources = provider === 'gemini' ? REPORT.sources : [{ key: 'met', value: REPORT.sources.met }];
  return { ...REPORT, sources, ...(provider.startsWith('openai') && { note: null }) };
}
