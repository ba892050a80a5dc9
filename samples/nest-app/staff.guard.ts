import {
  Inject,
  Injectable,
  UnauthorizedException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const STAFF_TOKEN = Symbol('the staff token');

const digest = (text: string) => createHash('sha256').update(text).digest();

@Injectable()
export class StaffGuard implements CanActivate {
  constructor(@Inject(STAFF_TOKEN) private readonly token: string) {}

  canActivate(context: ExecutionContext): boolean {
    const { authorization = '' } = context.switchToHttp().getRequest<IncomingMessage>().headers;
    if (timingSafeEqual(digest(authorization), digest(`Bearer ${this.token}`))) return true;
    throw new UnauthorizedException();
  }
}
