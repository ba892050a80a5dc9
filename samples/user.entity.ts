import { ApiProperty } from '@nestjs/swagger';
import { Exclude } from 'class-transformer';
import { IsEmail, IsEnum, IsInt, IsOptional, Max, Min, MinLength } from 'class-validator';
import { Column, CreateDateColumn, Entity, PrimaryGeneratedColumn } from 'typeorm';

export enum Role {
  Admin = 'admin',
  Member = 'member',
}

/** An ordinary entity: nothing in it comes from reflect-schema. */
@Entity({ comment: 'A person who can sign in' })
export class User {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @ApiProperty({ description: 'Where receipts go' })
  @IsEmail()
  @Column({ length: 254 })
  email!: string;

  @MinLength(12)
  @Exclude({ toPlainOnly: true })
  @Column({ length: 72 })
  password!: string;

  @IsOptional()
  @IsInt()
  @Min(13)
  @Max(130)
  @Column('smallint', { nullable: true, comment: 'In whole years' })
  age!: number | null;

  @IsEnum(Role)
  @Column('simple-enum', { enum: Role })
  role: Role = Role.Member;

  @CreateDateColumn()
  createdAt!: Date;
}
